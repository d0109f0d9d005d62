// Moves a legal placement's jobs to lower a cost of the history, through the engine's layout and annealer.
import type { Placement } from "@poi/bounds";
import { Annealer } from "../anneal.js";
import { Recasts } from "../copies/recasts.js";
import type { Cost } from "../costs/cost.js";
import type { Layout } from "../layout.js";
import { either } from "../neighbourhoods/neighbourhood.js";
import { Trades } from "../neighbourhoods/trades.js";
import { adopt, layoutOf, placementOf } from "../problem-layout.js";
import type { Valued } from "../searcher.js";
import type { HistoryRun } from "./history-run.js";
import { PeaksCost } from "./peaks-cost.js";
import type { Profiles } from "./profiles.js";
import { SquaresCost } from "./squares-cost.js";

/** A descent goes by sweeps, and ends with the first that adds less than this share to what it has gained. */
const SWEEP = { least: 2e4, perItem: 25, most: 24, leastGain: 0.002 };
/** The first round of annealing, in proposals times windows. */
const ANNEALING_WORK = { least: 1e6, perLoad: 10 };
/** The first temperature, as a share of the gap. */
const HEAT = { most: 0.05, timesItems: 15 };
const STAGES = 16;
/** Of the steps, where there are copies. */
const RECAST_SHARE = 0.2;
/** In proposals times the numbers that each looks at. */
const WORK_BETWEEN_PAUSES = 5e5;

export class Fitter {
  private readonly layout: Layout;

  constructor(private readonly run: HistoryRun) {
    this.layout = layoutOf(run.problem);
  }

  /** A descent only: on real series, annealing fitted the past more closely, and later windows no better. */
  async lowerSquares(start: Placement, profiles: Profiles, trust: number): Promise<Placement> {
    const { layout } = this;
    const { problem } = this.run;
    const annealer = this.annealerFrom(start);
    const cost = new SquaresCost(problem, layout, profiles, trust);
    const first = cost.total;
    for (let sweep = 0; sweep < SWEEP.most; sweep++) {
      const before = cost.total;
      await this.propose(annealer, cost, 0, SWEEP.least + SWEEP.perItem * layout.rates.length, profiles.width);
      if (before - cost.total <= SWEEP.leastGain * (first - cost.total)) break;
    }
    return placementOf(layout, problem);
  }

  /** One run of annealing on the objective. It offers each plan that is the best so far. */
  async annealPeaks(start: Valued, round: number): Promise<void> {
    const { run, layout } = this;
    const { problem } = run;
    const { history } = problem;
    const annealer = this.annealerFrom(start.placement);
    const cost = new PeaksCost(problem, layout);
    const work = 2 ** round * (ANNEALING_WORK.least + ANNEALING_WORK.perLoad * history.loads.length);
    const proposals = work / (history.windows + 16) / STAGES;
    // Each of many items moves the value less. No one heat suits all series, so the runs differ tenfold.
    const heat = Math.min(HEAT.most, HEAT.timesItems / layout.rates.length) * 10 ** -run.random.next();
    const hottest = heat * (start.value - run.bound);
    for (let stage = STAGES - 1; stage >= 0 && !run.isDone(); stage--) {
      await this.propose(annealer, cost, hottest * (stage / (STAGES - 1)) ** 2, proposals, history.windows);
      if (cost.total < (run.best ?? start).value) run.offer(placementOf(layout, problem));
    }
  }

  private annealerFrom(start: Placement): Annealer {
    const { layout } = this;
    const { problem, random } = this.run;
    adopt(layout, problem, start);
    const trades = new Trades(layout, random);
    if (problem.mostCopies <= 0) return new Annealer(layout, trades, random);
    // A job with rare, tall peaks needs copies, which its mean does not show.
    return new Annealer(layout, either(trades, new Recasts(layout, problem, random), RECAST_SHARE, random), random);
  }

  private async propose(
    annealer: Annealer,
    cost: Cost,
    temperature: number,
    proposals: number,
    width: number,
  ): Promise<void> {
    const slice = Math.ceil(WORK_BETWEEN_PAUSES / (width + 16));
    for (let left = proposals; left > 0; left -= slice) {
      annealer.run(cost, { temperature, proposals: Math.min(left, slice) });
      await this.run.pause();
    }
  }
}
