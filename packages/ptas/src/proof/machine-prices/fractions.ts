// The rows and columns of placing fractions of items on kinds of machine. Its duals are bound 4's prices.
import type { Constraint, MachinePrices, Penalty, PlacementProblem } from "@poi/bounds";
import type { Column, Row } from "@poi/solver-adapters";
import type { Bundle, Item, Items } from "./items.js";

/** Solvers take less for 0. */
const LEAST_COEFFICIENT = 1e-7;
/** A smaller dual, or spread of the prices, is the solver's noise. */
const LEAST_DUAL = 1e-9;

export type Entry = readonly [row: number, value: number];

export function columnOf(cost: number, entries: Iterable<Entry>): Column {
  const kept = [...entries].filter(([, value]) => Math.abs(value) >= LEAST_COEFFICIENT);
  return { cost, rows: kept.map(([row]) => row), values: kept.map(([, value]) => value) };
}

const atMost = (upper: number): Row => ({ lower: -Infinity, upper });
const short = (value: number): number => Number(value.toPrecision(10));

/** Row k is the load on kind k, less what the objective's columns allow it. Loads are in mean loads of a machine. */
export class Fractions {
  readonly rows: Row[];
  readonly columns: Column[] = [];
  /** Those that state a rule. */
  readonly ruleRows: number[] = [];
  /** For each kind: its first machine, and how many it has. */
  readonly kinds: readonly { readonly machine: number; readonly count: number }[];
  readonly meanLoad: number;
  /** For each priced constraint, the LP's row for each of its own. Each is divided by its limit. */
  private readonly pricedRows: Map<number, number>[];

  constructor(
    private readonly problem: PlacementProblem,
    private readonly items: Items,
  ) {
    const { starts, items: machines } = problem.machinesByKind;
    this.kinds = Array.from({ length: problem.kinds }, (_, kind) => ({
      machine: machines[starts[kind]],
      count: starts[kind + 1] - starts[kind],
    }));
    this.meanLoad = problem.totalRate / problem.machines || 1;
    this.rows = this.kinds.map(() => atMost(0));
    this.pricedRows = items.priced.map(() => new Map<number, number>());
    for (const bundle of items.bundles) this.addBundle(bundle);
  }

  /** The mean load of a machine of each kind. */
  loadsOf(values: Float64Array): Float64Array {
    const loads = new Float64Array(this.kinds.length);
    this.columns.forEach(({ rows, values: coefficients }, column) => {
      if (rows[0] < loads.length) loads[rows[0]] += coefficients[0] * values[column];
    });
    return loads.map((load, kind) => (Math.max(0, load) * this.meanLoad) / this.kinds[kind].count);
  }

  /** What all kinds pay is left to the bound's own slope, and the rest is scaled to a spread of 1. */
  pricesOf(duals: Float64Array): MachinePrices {
    const paid = this.kinds.map((_, kind) => Math.max(0, -duals[kind]));
    const least = paid.reduce((a, b) => Math.min(a, b));
    const spread = paid.reduce((a, b) => Math.max(a, b)) - least;
    const scale = spread > LEAST_DUAL ? spread : 1;
    const penalties: Penalty[] = [];
    this.items.priced.forEach((constraint, index) => {
      for (const [own, row] of this.pricedRows[index]) {
        const price = short((-duals[row] * this.meanLoad) / constraint.limitOf(own) / scale);
        const counts = -duals[row] > LEAST_DUAL && price > 1e-99 && price < 1e99;
        if (counts) penalties.push({ rule: constraint.rule, ...constraint.nameOf(own), price });
      }
    });
    const prices = paid.map((price) => (price - least > LEAST_DUAL ? short((price - least) / scale) : 0));
    return { kind: "machine-prices", prices, matched: this.items.matched, penalties };
  }

  private addBundle({ block: { constraint, cap }, items }: Bundle): void {
    const capRows = new Map<number, number>();
    for (const item of items) {
      const placed = this.rows.push({ lower: 1, upper: Infinity }) - 1;
      for (const kind of item.kinds) {
        const entries = this.entriesOf(item, kind);
        if (!entries) continue;
        const domain = constraint?.domainOf[this.kinds[kind].machine] ?? 0;
        if (constraint) entries.set(this.rowFor(capRows, constraint, domain, kind), 1 / cap);
        this.columns.push(columnOf(0, entries.set(placed, 1)));
      }
    }
  }

  /** With the load first. None if the item does not fit there. */
  private entriesOf({ unit, rate, multiples }: Item, kind: number): Map<number, number> | undefined {
    const { machine } = this.kinds[kind];
    if (!this.problem.mayHold(unit, machine)) return undefined;
    const entries = new Map([[kind, rate / this.meanLoad]]);
    this.items.priced.forEach((constraint, index) => {
      constraint.visitRows(unit, machine, (own, amount) => {
        const row = this.rowFor(this.pricedRows[index], constraint, own, kind);
        entries.set(row, (entries.get(row) ?? 0) + (amount * multiples[index]) / constraint.limitOf(own));
      });
    });
    return entries;
  }

  /** A private row stands for its twins on all the machines of the kind. */
  private rowFor(known: Map<number, number>, constraint: Constraint, own: number, kind: number): number {
    let row = known.get(own);
    if (row === undefined) {
      known.set(own, (row = this.rows.push(atMost(constraint.isPrivate(own) ? this.kinds[kind].count : 1)) - 1));
      this.ruleRows.push(row);
    }
    return row;
  }
}
