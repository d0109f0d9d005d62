// The search for a plan from a history. It starts from a plan for the means, and moves jobs to lower a cost that sees
// the windows: with an ε, the objective itself; without, the squares, trusted as far as held-out windows bear out.
import { machineHistory, type HeldOut, type Placement } from "@poi/bounds";
import type { Searcher, SearchRun } from "../searcher.js";
import { Fitter } from "./fitter.js";
import { heldOutWindows, judge, TRUSTS, UNTESTED_TRUST } from "./held-out.js";
import type { HistoryRun } from "./history-run.js";
import { MeansRun } from "./means-run.js";
import { profilesOf } from "./profiles.js";

/** The rounds of a search on the means. More would level them far below the noise of any window. */
const ROUNDS_ON_MEANS = 3;

export class HistorySearcher implements Searcher {
  isFinished = false;
  heldOut?: HeldOut;
  private readonly means: MeansRun;
  private readonly meansSearcher: Searcher;
  private readonly fitter: Fitter;
  private isFitted = false;

  /** @param searcherOnMeans - Makes the searcher for a problem with no history. */
  constructor(
    private readonly run: HistoryRun,
    private readonly searcherOnMeans: (run: SearchRun) => Searcher,
  ) {
    this.means = new MeansRun(run, run.problem.history.windows, (attempt) => run.offer(attempt));
    this.meansSearcher = searcherOnMeans(this.means);
    this.fitter = new Fitter(run);
  }

  async open(): Promise<void> {
    await this.meansSearcher.open();
    if (this.means.best) this.run.offer(this.means.best.placement);
  }

  async work(round: number): Promise<void> {
    const { run, means, fitter } = this;
    const { history } = run.problem;
    if (!run.best) await this.meansSearcher.work(round);
    const legal = means.best ?? run.best;
    if (!legal) return;
    run.offer(legal.placement);
    if (this.isFitted) return fitter.annealPeaks(run.best ?? legal, round);

    const start = await levelled(means, this.meansSearcher, legal.placement);
    run.offer(start, run.aimsAhead);
    const trust = run.aimsAhead ? await this.chooseTrust(start) : 1;
    if (trust > 0) {
      const profiles = await profilesOf(history, history.windows, run.random, run.pause);
      run.offer(await fitter.lowerSquares(start, profiles, trust), run.aimsAhead);
    } else run.offer(start, true);
    this.isFitted = true;
    this.isFinished = run.aimsAhead;
  }

  /** Plans on the earlier windows alone, with each trust and with none, and compares the plans on the latest. */
  private async chooseTrust(legal: Placement): Promise<number> {
    const { run } = this;
    const { problem, random, pause } = run;
    const { history } = problem;
    const earlier = history.windows - heldOutWindows(history.windows);
    if (earlier === history.windows) return UNTESTED_TRUST;
    const means = new MeansRun(run, earlier);
    const searcher = this.searcherOnMeans(means);
    await searcher.open();
    const start = await levelled(means, searcher, legal);
    const profiles = await profilesOf(history, earlier, random, pause);
    const plans: Placement[] = [];
    for (const trust of TRUSTS) plans.push(await this.fitter.lowerSquares(start, profiles, trust));

    const latestPeaks = (plan: Placement): Float64Array =>
      machineHistory(problem.spec.history, plan, problem.capacities).peaks.subarray(earlier);
    this.heldOut = judge(latestPeaks(start), plans.map(latestPeaks));
    // It stands if the time runs out before there is a plan from all the windows.
    const chosen = TRUSTS.indexOf(this.heldOut.trust);
    if (chosen >= 0) run.offer(plans[chosen], true);
    return this.heldOut.trust;
  }
}

/** The plan of an opened search on the means. It goes on from `legal` if it has none of its own that keeps the rules. */
async function levelled(run: MeansRun, searcher: Searcher, legal: Placement): Promise<Placement> {
  if (!run.best) run.offer(legal);
  for (let round = 0; round < ROUNDS_ON_MEANS && !run.isDone(); round++) await searcher.work(round);
  return run.best?.placement ?? legal;
}
