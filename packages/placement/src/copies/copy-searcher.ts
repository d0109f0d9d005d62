import { RuleSearcher } from "../rule-searcher.js";
import type { Searcher, SearchRun } from "../searcher.js";
import { Walk } from "./walk.js";

/** The walk's work in round 0. */
const WORK = { least: 5e5, perItem: 200 };
/** Below both of these, the leveller finds nothing that the walk does not. */
const LEVELLER = { machines: 200, itemsPerMachine: 6 };

/** Places copies by their mean loads, for a problem that allows some. */
export class CopySearcher implements Searcher {
  /** It makes the first plan, and levels plans without changing their numbers of copies. */
  private readonly leveller: RuleSearcher;
  private walk?: Walk;

  constructor(private readonly run: SearchRun) {
    this.leveller = new RuleSearcher(run);
  }

  open(): Promise<void> {
    return this.leveller.open();
  }

  async work(round: number): Promise<void> {
    const { run } = this;
    const { jobs, mostCopies, machines } = run.problem;
    const items = jobs + mostCopies;
    const work = 2 ** round * (WORK.least + WORK.perItem * items);
    const needsLeveller = machines >= LEVELLER.machines || items >= LEVELLER.itemsPerMachine * machines;
    if (!run.best || (round > 0 && needsLeveller)) await this.leveller.work(round);
    if (!run.best || run.isDone()) return;
    this.walk ??= new Walk(run);
    // Until the prover has had a turn, the bound cannot show that a descent was enough.
    await (round === 0 ? this.walk.settle(run.best, work) : this.walk.cool(run.best, work));
  }
}
