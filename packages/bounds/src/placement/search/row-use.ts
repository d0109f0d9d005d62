import { ROW_MARGIN, type Constraint } from "../constraint.js";

/** How much of each row the placed units use. Steps are taken back last first, exactly. */
export class RowUse {
  private readonly used: Map<number, number>[];
  /** Triples of a constraint, a row and its use before. */
  private readonly journal: number[] = [];
  private readonly marks: number[] = [];
  private current = 0;
  private fits = true;

  constructor(private readonly constraints: readonly Constraint[]) {
    this.used = constraints.map(() => new Map<number, number>());
  }

  /** Places the unit, unless that passes a limit. */
  tryAdd(unit: number, machine: number): boolean {
    const { constraints } = this;
    this.marks.push(this.journal.length);
    this.fits = true;
    for (this.current = 0; this.current < constraints.length && this.stillFits(); this.current++) {
      constraints[this.current].visitRows(unit, machine, this.use);
    }
    if (!this.stillFits()) this.takeBack();
    return this.stillFits();
  }

  takeBack(): void {
    const { journal } = this;
    const mark = this.marks.pop() ?? 0;
    for (let at = journal.length - 3; at >= mark; at -= 3) this.used[journal[at]].set(journal[at + 1], journal[at + 2]);
    journal.length = mark;
  }

  private stillFits(): boolean {
    return this.fits;
  }

  private readonly use = (row: number, amount: number): void => {
    const { current } = this;
    const before = this.used[current].get(row) ?? 0;
    this.journal.push(current, row, before);
    this.used[current].set(row, before + amount);
    if (before + amount > this.constraints[current].limitOf(row) * (1 + ROW_MARGIN)) this.fits = false;
  };
}
