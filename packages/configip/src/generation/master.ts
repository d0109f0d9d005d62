import { openLp, type Backend, type Column, type LpSession, type Point, type Row } from "@poi/solver-adapters";
import {
  keyOf,
  mostPairsIn,
  pairsIn,
  reducedCost,
  tally,
  type CoveringProblem,
  type Duals,
  type Filling,
} from "./covering.js";

export interface MasterSolution {
  readonly objective: number;
  readonly duals: Duals;
  /** The fillings in use, and how many machines take each. */
  readonly used: readonly { readonly filling: Filling; readonly machines: number }[];
}

/** Past this many columns for each row, the LP is reopened with the better third of them. */
const COLUMNS_PER_ROW = 18;
const ZERO = 1e-7;

/**
 * The LP over the fillings found so far. Its first columns each satisfy one row at a high cost, so it is always
 * feasible. Rows: one for each class, then the machines, then the volume in units of the mean load, then
 * one for each odd set.
 */
export class Master {
  private fillings: Filling[] = [];
  private known = new Set<string>();
  private oddSets: readonly (readonly number[])[] = [];
  private session?: LpSession;
  private costs: Float64Array = new Float64Array(0);
  private readonly meanLoad: number;

  constructor(
    private readonly backend: Backend,
    private problem: CoveringProblem,
  ) {
    this.meanLoad = Math.max(1, problem.volume / problem.machines);
  }

  /** Returns how many of the fillings were new. */
  add(fillings: readonly Filling[]): number {
    const fresh = fillings.filter(
      ({ classes, level }) => this.known.size < this.known.add(`${level}:${keyOf(classes)}`).size,
    );
    for (const filling of fresh) this.fillings.push(filling);
    if (fresh.length > 0) this.session?.addColumns(fresh.map((filling) => this.columnOf(filling)));
    return fresh.length;
  }

  /** The costs, and what is left to cover of the same classes. */
  pose(problem: CoveringProblem, costs: Float64Array): void {
    const [before, costsBefore] = [this.problem, this.costs];
    [this.problem, this.costs] = [problem, costs];
    if (problem !== before) this.session?.setRows(this.rows());
    if (costs !== costsBefore) this.session?.setCosts(this.columns().map(({ cost }) => cost));
  }

  /** A session cannot gain rows, so the LP is reopened. */
  setOddSets(sets: readonly (readonly number[])[]): void {
    this.dispose();
    this.oddSets = sets;
  }

  /** Undefined if the backend failed or ran out of time. */
  async solve(timeLimitSeconds: number): Promise<MasterSolution | undefined> {
    this.session ??= openLp(this.backend, { rows: this.rows(), columns: this.columns() });
    const result = await this.session.solve({ timeLimitSeconds });
    if (result.status !== "optimal" || !result.point.duals) {
      this.dispose();
      return undefined;
    }
    const [classes, rowDuals] = [this.problem.sizes.length, result.point.duals];
    const duals = {
      prices: Array.from(rowDuals.subarray(0, classes), (price) => (price > 1e-12 ? price : 0)),
      perMachine: rowDuals[classes],
      slope: Math.max(0, rowDuals[classes + 1]) / this.meanLoad,
      oddSets: this.oddSets.map((set, s) => ({ classes: set, penalty: Math.max(0, -rowDuals[classes + 2 + s]) })),
    };
    const solution = { objective: result.point.objective, duals, used: this.usedIn(result.point) };
    if (this.fillings.length > COLUMNS_PER_ROW * (classes + 10)) this.thin(solution);
    return solution;
  }

  dispose(): void {
    this.session?.dispose();
    this.session = undefined;
  }

  private usedIn({ values }: Point): MasterSolution["used"] {
    const { fillings } = this;
    const first = values.length - fillings.length;
    return fillings.flatMap((filling, index) =>
      values[first + index] > ZERO ? { filling, machines: values[first + index] } : [],
    );
  }

  private thin({ duals, used }: MasterSolution): void {
    const ranked = this.fillings.map((filling) => ({ filling, cost: reducedCost(filling, this.costs, duals) }));
    const kept = [...used, ...ranked.sort((a, b) => a.cost - b.cost).slice(0, ranked.length / 3)];
    this.dispose();
    [this.fillings, this.known] = [[], new Set()];
    this.add(kept.map(({ filling }) => filling));
  }

  private rows(): Row[] {
    const { counts, machines, volume } = this.problem;
    const atLeast = (lower: number): Row => ({ lower, upper: Infinity });
    return [
      ...counts.map(atLeast),
      { lower: machines, upper: machines },
      atLeast(volume / this.meanLoad),
      ...this.oddSets.map((set) => ({ lower: -Infinity, upper: mostPairsIn(set, counts) })),
    ];
  }

  private columns(): Column[] {
    const cost = 4 * this.costs[this.costs.length - 1] + 1;
    const fallbacks = Array.from({ length: this.problem.sizes.length + 2 }, (_, row) => ({
      cost,
      rows: [row],
      values: [1],
    }));
    return [...fallbacks, ...this.fillings.map((filling) => this.columnOf(filling))];
  }

  private columnOf({ classes, level }: Filling): Column {
    const { rows, values } = tally(classes);
    const machineRow = this.problem.sizes.length;
    rows.push(machineRow, machineRow + 1);
    values.push(1, level / this.meanLoad);
    for (const [s, set] of this.oddSets.entries()) {
      const pairs = pairsIn(set, classes);
      if (pairs === 0) continue;
      rows.push(machineRow + 2 + s);
      values.push(pairs);
    }
    return { cost: this.costs[level], rows, values };
  }
}
