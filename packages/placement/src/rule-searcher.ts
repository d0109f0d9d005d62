import { firstLayout } from "./first-layout.js";
import type { Layout } from "./layout.js";
import { placementOf } from "./problem-layout.js";
import { repair } from "./repair.js";
import type { Searcher, SearchRun } from "./searcher.js";

const REPAIR_PROPOSALS = 2e4;

/** Places whole units by their mean loads. */
export class RuleSearcher implements Searcher {
  private layout!: Layout;

  constructor(private readonly run: SearchRun) {}

  async open(): Promise<void> {
    const { run } = this;
    this.layout = await firstLayout(run.problem, run.random);
    run.offer(placementOf(this.layout, run.problem));
  }

  async work(round: number): Promise<void> {
    const { run, layout } = this;
    if (run.best) return;
    await repair(layout, run.random, 2 ** round * (REPAIR_PROPOSALS + 8 * layout.rates.length), run.pause);
    run.offer(placementOf(layout, run.problem));
  }
}
