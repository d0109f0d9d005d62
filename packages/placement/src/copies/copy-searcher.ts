import { RuleSearcher } from "../rule-searcher.js";
import type { Searcher, SearchRun } from "../searcher.js";
import { Walk } from "./walk.js";

/** The walk's work in round 0. */
const WORK = { least: 5e5, perItem: 200 };
/** With fewer items a machine, the leveller finds nothing that the walk does not. */
const ITEMS_FOR_LEVELLER = 6;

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
    if (!run.best || (round > 0 && items >= ITEMS_FOR_LEVELLER * machines)) await this.leveller.work(round);
    if (!run.best || run.isDone()) return;
    this.walk ??= new Walk(run);
    // Until the prover has had a turn, the bound cannot show that a descent was enough.
    await (round === 0 ? this.walk.settle(run.best, work) : this.walk.cool(run.best, work));
  }
}
