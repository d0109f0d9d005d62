// The configuration LP for several shelves of machines, which also chooses the numbers of copies. x counts the machines
// of a shelf that have one filling, and z is a unit's share in one number of copies, k:
//
//   places in each class ≥ Σ k·z of its pieces     Σ_k z = 1 for each unit     Σ (k − 1)·z ≤ extra copies, or = to fill
//   Σ x ≤ (1 + θ)·machines on each shelf           Σ level·x ≥ the total load
//
// A piece may take a place of a larger class, so prices rise with size. On a capped grid the LP minimises θ, the share
// of machines that are lacking. Otherwise θ is 0, and it minimises the fillings' costs.
import type { CopyRanges, JobGrid, PlacementProblem } from "@poi/bounds";
import type { Filling } from "@poi/configip";
import { openLp, type Backend, type Column, type LpSession, type Row } from "@poi/solver-adapters";

export interface ShelfFilling extends Filling {
  readonly shelf: number;
}

export interface JobDuals {
  /** For each class. */
  readonly prices: readonly number[];
  readonly copyPrice: number;
  /** For each shelf. */
  readonly perMachine: readonly number[];
  readonly slope: number;
}

/** Prices closer than this are one price. */
const ZERO = 1e-9;

export class JobMaster {
  readonly fillings: ShelfFilling[] = [];
  /** The total load, in steps, if the fillings must make room for it. */
  readonly volume: number;
  private readonly session: LpSession;
  private readonly known = new Set<string>();
  /** For each unit that has a choice of copies. */
  private readonly rowOf = new Map<number, number>();
  private readonly copyRow: number;
  private readonly volumeRow: number;
  private readonly firstShelfRow: number;

  /** `costs` has, for each shelf, the cost of each level up to its top. */
  constructor(
    backend: Backend,
    private readonly problem: PlacementProblem,
    private readonly grid: JobGrid,
    { fewest, most }: CopyRanges,
    private readonly costs: readonly Float64Array[],
  ) {
    const { sizes, shelves, frame } = grid;
    const needs = sizes.map(() => 0);
    let spare = problem.mostCopies;
    this.copyRow = sizes.length;
    this.volumeRow = sizes.length + 1;
    this.firstShelfRow = sizes.length + 2;
    fewest.forEach((copies, unit) => {
      if (most[unit] > copies) return this.rowOf.set(unit, this.firstShelfRow + shelves.length + this.rowOf.size);
      needs[grid.classOf(unit, copies)] += copies;
      spare -= copies - 1;
    });
    this.volume = frame.isCapped ? 0 : problem.totalRate / frame.step;
    const rows: Row[] = [
      ...needs.map((lower) => ({ lower, upper: Infinity })),
      { lower: problem.fillsSlots ? spare : -Infinity, upper: spare },
      { lower: frame.isCapped ? 0 : problem.machines, upper: Infinity },
      ...shelves.map(({ machines }) => ({ lower: -Infinity, upper: machines.length })),
      ...Array.from(this.rowOf, () => ({ lower: 1, upper: 1 })),
    ];
    this.session = openLp(backend, { rows, columns: this.slackColumns() });
    for (const more of [0, 1, Infinity]) this.addSplits((unit) => Math.min(most[unit], fewest[unit] + more));
  }

  /** Returns how many were new. */
  addFillings(fillings: readonly ShelfFilling[]): number {
    const fresh = fillings.filter(({ shelf, level, classes }) => this.isNew(`${shelf} ${level} ${classes.join()}`));
    for (const filling of fresh) this.fillings.push(filling);
    if (fresh.length > 0) this.session.addColumns(fresh.map((filling) => this.columnOf(filling)));
    return fresh.length;
  }

  /** Offers each unit that has a choice this number of copies. Returns how many were new. */
  addSplits(copiesOf: (unit: number) => number): number {
    const columns = [...this.rowOf].flatMap(([unit, row]): Column[] => {
      const copies = copiesOf(unit);
      if (!this.isNew(`${unit}/${copies}`)) return [];
      return [
        { cost: 0, rows: [this.grid.classOf(unit, copies), this.copyRow, row], values: [-copies, copies - 1, 1] },
      ];
    });
    if (columns.length > 0) this.session.addColumns(columns);
    return columns.length;
  }

  /** Undefined if the backend failed or ran out of time. */
  async solve(timeLimitSeconds: number): Promise<{ objective: number; duals: JobDuals } | undefined> {
    const result = await this.session.solve({ timeLimitSeconds });
    if (result.status !== "optimal" || !result.point.duals) return undefined;
    const { objective, duals } = result.point;
    const { sizes, shelves } = this.grid;
    const prices = sizes.map((_, k) => (duals[k] > ZERO ? duals[k] : 0));
    for (let k = 1; k < prices.length; k++) if (Math.abs(prices[k] - prices[k - 1]) < ZERO) prices[k] = prices[k - 1];
    const copyPrice = -duals[this.copyRow];
    return {
      objective,
      duals: {
        prices,
        copyPrice: (this.problem.fillsSlots ? Math.abs(copyPrice) : copyPrice) > ZERO ? copyPrice : 0,
        perMachine: shelves.map((_, shelf) => Math.min(0, duals[this.firstShelfRow + shelf])),
        slope: Math.max(0, duals[this.volumeRow]) * this.shareOf(1),
      },
    };
  }

  dispose(): void {
    this.session.dispose();
  }

  private isNew(key: string): boolean {
    return this.known.size < this.known.add(key).size;
  }

  /** A level, in mean loads. */
  private shareOf(level: number): number {
    return this.volume > 0 ? (level * this.problem.machines) / this.volume : 0;
  }

  /** Those that hand places down the classes, those that keep the LP feasible at a high cost, and θ. */
  private slackColumns(): Column[] {
    const { starts, sizes, shelves, frame } = this.grid;
    const { machines } = this.problem;
    const cost = frame.isCapped ? 2 * machines : 4 * Math.max(...this.costs.map((each) => each[each.length - 1])) + 1;
    const columns = sizes.map((_, k): Column =>
      starts.includes(k + 1) ? { cost, rows: [k], values: [1] } : { cost: 0, rows: [k, k + 1], values: [1, -1] },
    );
    if (!frame.isCapped) return [...columns, { cost, rows: [this.volumeRow], values: [1] }];
    const rows = shelves.map((_, shelf) => this.firstShelfRow + shelf);
    return [...columns, { cost: machines, lower: -1, rows, values: shelves.map((shelf) => -shelf.machines.length) }];
  }

  private columnOf({ shelf, classes, level }: ShelfFilling): Column {
    const rows = [...new Set(classes)];
    const values = rows.map((k) => classes.filter((each) => each === k).length);
    return {
      cost: this.costs[shelf][level],
      rows: [...rows, this.firstShelfRow + shelf, this.volumeRow],
      values: [...values, 1, this.shareOf(level)],
    };
  }
}
