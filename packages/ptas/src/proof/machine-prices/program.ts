// Finds machine prices by solving the fractional placement for one of three aims.
import type { MachineCost, MachinePrices, PlacementProblem } from "@poi/bounds";
import { openLp, type Backend, type Column, type LpSession, type Point, type Row } from "@poi/solver-adapters";
import type { Timer } from "../timer.js";
import { columnOf, Fractions } from "./fractions.js";
import type { Items } from "./items.js";

/** Summed items may have no legal placement where the jobs have one, so a rule can be broken at this cost. */
const BREAKING_COST = 1e4;
const MOST_REFINEMENTS = 16;

export interface Priced {
  readonly prices: MachinePrices;
  /** The load of a machine of each kind, in the fractional placement. */
  readonly loads: Float64Array;
}

export class PriceProgram {
  private readonly fractions: Fractions;

  constructor(
    private readonly problem: PlacementProblem,
    items: Items,
    private readonly backend: Backend,
    private readonly timer: Timer,
  ) {
    this.fractions = new Fractions(problem, items);
  }

  /** Prices under which the rules conflict, if even fractions of the jobs cannot keep them. */
  forConflict(): Promise<MachinePrices | undefined> {
    const { kinds } = this.fractions;
    return this.withLp(
      [],
      kinds.map((_, kind) => columnOf(0, [[kind, -1]])),
      async (lp) => {
        const point = await this.solve(lp);
        return point && point.objective > 1e-7 * BREAKING_COST ? this.fractions.pricesOf(point.duals) : undefined;
      },
    );
  }

  /** For the largest load ÷ capacity. */
  forPeak(): Promise<Priced | undefined> {
    const { capacities, machines } = this.problem;
    const mean = capacities.reduce((a, b) => a + b) / machines;
    const rooms = this.fractions.kinds.map(
      ({ machine, count }, kind) => [kind, (-count * capacities[machine]) / mean] as const,
    );
    return this.withLp([], [columnOf(machines, rooms)], async (lp) => this.priced(await this.solve(lp)));
  }

  /**
   * For a sum of convex costs, to within `tolerance`. Each kind's load is a mix of points on its cost, and each solve
   * adds the points that its prices prefer. `start` must be loads that the fractions can reach.
   */
  forCosts(
    costOf: (capacity: number) => MachineCost,
    start: Float64Array,
    tolerance: number,
  ): Promise<Priced | undefined> {
    const { kinds, meanLoad, rows } = this.fractions;
    const costs = kinds.map(({ machine }) => costOf(this.problem.capacities[machine]));
    const steepest = costs.reduce((most, cost, kind) => Math.max(most, cost.slopeAt(start[kind])), 0);
    if (!(steepest > 1e-200)) return Promise.resolve(undefined);
    const unit = steepest * meanLoad;
    const pointAt = (kind: number, load: number): Column =>
      columnOf((kinds[kind].count * costs[kind].at(load)) / unit, [
        [kind, (-kinds[kind].count * load) / meanLoad],
        [rows.length + kind, 1],
      ]);
    const first = costs.flatMap((cost, kind) =>
      [start[kind] * (1 + 1e-6), cost.loadAt(steepest), cost.loadAt(steepest / 8)].map((load) => pointAt(kind, load)),
    );
    const mixes = kinds.map(() => ({ lower: -Infinity, upper: 1 }));
    return this.withLp(mixes, first, async (lp) => {
      for (let refinement = 0; ; refinement++) {
        const point = await this.solve(lp);
        if (!point || refinement === MOST_REFINEMENTS) return this.priced(point);
        const { duals } = point;
        const points = costs.map((cost, kind) => pointAt(kind, cost.loadAt(-duals[kind] * steepest)));
        const gains = points.map(({ cost, rows, values }) =>
          Math.max(
            0,
            Array.from(rows).reduce((sum, row, at) => sum + duals[row] * values[at], -cost),
          ),
        );
        if (gains.reduce((a, b) => a + b) * unit <= tolerance) return this.priced(point);
        lp.addColumns(points.filter((_, kind) => gains[kind] > 0));
      }
    });
  }

  private priced(point: Required<Point> | undefined): Priced | undefined {
    return point && { prices: this.fractions.pricesOf(point.duals), loads: this.fractions.loadsOf(point.values) };
  }

  private async withLp<T>(moreRows: Row[], moreColumns: Column[], use: (lp: LpSession) => Promise<T>): Promise<T> {
    const { rows, columns, ruleRows } = this.fractions;
    const breaking = ruleRows.map((row) => columnOf(BREAKING_COST, [[row, -1]]));
    const lp = openLp(this.backend, {
      rows: [...rows, ...moreRows],
      columns: [...columns, ...breaking, ...moreColumns],
    });
    try {
      return await use(lp);
    } finally {
      lp.dispose();
    }
  }

  /** A backend that fails costs a bound, and nothing more. */
  private async solve(lp: LpSession): Promise<Required<Point> | undefined> {
    await this.timer.pause();
    const result = await lp.solve({ timeLimitSeconds: this.timer.secondsLeft });
    await this.timer.pause();
    return result.status === "optimal" && result.point.duals ? (result.point as Required<Point>) : undefined;
  }
}
