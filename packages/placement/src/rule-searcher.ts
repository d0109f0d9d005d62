import { placeGreedily } from "./greedy/place.js";
import type { Layout } from "./layout.js";
import { layoutOf, placementOf } from "./problem-layout.js";
import { repair } from "./repair.js";
import type { Searcher, SearchRun } from "./searcher.js";

const REPAIR_PROPOSALS = 2e4;

/** Places whole units by their mean loads. */
export class RuleSearcher implements Searcher {
  private readonly layout: Layout;

  constructor(private readonly run: SearchRun) {
    this.layout = layoutOf(run.problem);
  }

  async open(): Promise<void> {
    const { run, layout } = this;
    placeGreedily(layout, run.problem.capacities, run.random, run.problem.units.count);
    await repair(layout, run.random, REPAIR_PROPOSALS);
    run.offer(placementOf(layout, run.problem));
  }

  async work(round: number): Promise<void> {
    const { run, layout } = this;
    if (run.best) return;
    await repair(layout, run.random, 2 ** round * (REPAIR_PROPOSALS + 8 * layout.rates.length), run.pause);
    run.offer(placementOf(layout, run.problem));
  }
}
