// The configuration IP over its core: the fillings of least reduced cost. A whole solution costs the LP's optimum plus
// the reduced costs of its fillings, so one that is near the optimum uses no others.
import type { Backend, Column } from "@poi/solver-adapters";
import { FillingWalk } from "./walk.js";
import { keyOf, tally, type CoveringProblem, type Duals } from "./covering.js";

/** The limit on reduced cost grows from here, by this factor, until enough fillings are under it. */
const FIRST_LIMIT = 1e-3;
const GROWTH = 1.5;
const STEPS_PER_FILLING = 200;

/** About `most` fillings of least reduced cost, none above `highest`, each as its classes. */
export function cheapestFillings(
  problem: CoveringProblem,
  costs: Float64Array,
  duals: Duals,
  most: number,
  highest: number,
): number[][] {
  const net = costs.map((cost, level) => cost - duals.slope * level - duals.perMachine);
  const walk = new FillingWalk(problem, net, duals);
  const under = (limit: number): number[][] => {
    const found: number[][] = net[0] <= limit ? [[]] : [];
    const keep = (classes: readonly number[]): number => (found.push([...classes]) > most ? -Infinity : limit);
    for (let k = problem.sizes.length - 1, steps = STEPS_PER_FILLING * most; k >= 0 && found.length <= most; k--) {
      steps = walk.from(k, limit, steps, keep);
    }
    return found;
  };
  let fillings: number[][] = [];
  for (let limit = FIRST_LIMIT; limit < highest * GROWTH; limit *= GROWTH) {
    const found = under(Math.min(limit, highest));
    if (found.length > most) break;
    fillings = found;
  }
  return fillings;
}

/** The best choice of fillings that holds every job once, from `start`'s own on. Undefined if the backend finds none. */
export async function solveCore(
  backend: Backend,
  { counts, machines }: CoveringProblem,
  core: { readonly fillings: readonly (readonly number[])[]; readonly start: readonly (readonly number[])[] },
  costOf: (classes: readonly number[]) => number,
  limits: { readonly timeLimitSeconds: number; readonly nodeLimit: number },
): Promise<(readonly number[])[] | undefined> {
  const distinct = new Map([...core.fillings, ...core.start].map((classes) => [keyOf(classes), { classes, uses: 0 }]));
  for (const classes of core.start) {
    const entry = distinct.get(keyOf(classes));
    if (entry) entry.uses++;
  }
  const entries = [...distinct.values()];
  const columns = entries.map(({ classes }): Column => {
    const { rows, values } = tally(classes);
    return { cost: costOf(classes), rows: [...rows, counts.length], values: [...values, 1], integer: true };
  });
  const rows = [...counts, machines].map((count) => ({ lower: count, upper: count }));
  const result = await backend.solve({ rows, columns }, { ...limits, start: entries.map(({ uses }) => uses) });
  const point = result.status === "optimal" ? result.point : result.status === "stopped" ? result.incumbent : undefined;
  const chosen = entries.flatMap(({ classes }, index) =>
    new Array<readonly number[]>(Math.max(0, Math.round(point?.values[index] ?? 0))).fill(classes),
  );

  // The backend's word is checked in integers.
  const held = tally(chosen.flat());
  const isWhole =
    chosen.length === machines &&
    held.rows.length === counts.length &&
    held.rows.every((k, i) => held.values[i] === counts[k]);
  return isWhole ? chosen : undefined;
}
