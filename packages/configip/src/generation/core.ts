// The configuration IP over its core: the fillings of least reduced cost. A whole solution costs the LP's optimum plus
// the reduced costs of its fillings, so one that is near the optimum uses no others.
import type { Backend, Column } from "@poi/solver-adapters";
import { keyOf, tally, type CoveringProblem, type Duals } from "./covering.js";

/** The limit on reduced cost grows from here, by this factor, until enough fillings are under it. */
const FIRST_LIMIT = 1e-3;
const GROWTH = 1.5;

/** About `most` fillings of least reduced cost, none above `highest`, each as its classes. */
export function cheapestFillings(
  problem: CoveringProblem,
  costs: Float64Array,
  duals: Duals,
  most: number,
  highest: number,
): number[][] {
  const { sizes, counts, slots = Infinity } = problem;
  const width = costs.length;
  // least[k·width + r] is the least reduced cost of completing a filling of size r from the classes below k.
  const least = new Float32Array((sizes.length + 1) * width);
  for (let level = 0; level < width; level++) least[level] = costs[level] - duals.slope * level - duals.perMachine;
  for (const [k, size] of sizes.entries()) {
    const [from, to] = [k * width, (k + 1) * width];
    least.copyWithin(to, from, to);
    for (let jobs = 1; jobs <= Math.min(counts[k], slots) && jobs * size < width; jobs++) {
      const [shift, earned] = [jobs * size, jobs * duals.prices[k]];
      for (let level = 0; level + shift < width; level++) {
        least[to + level] = Math.min(least[to + level], least[from + level + shift] - earned);
      }
    }
  }

  const under = (limit: number): number[][] => {
    const found: number[][] = [];
    const chosen: number[] = [];
    let visits = 200 * most;
    const extend = (classes: number, level: number, earned: number): void => {
      if (least[level] - earned <= limit) found.push([...chosen]);
      for (let k = classes - 1; k >= 0 && least[(k + 1) * width + level] - earned <= limit; k--) {
        const held = chosen.length;
        for (let jobs = 1; jobs <= counts[k] && held + jobs <= slots && level + jobs * sizes[k] < width; jobs++) {
          const [after, total] = [level + jobs * sizes[k], earned + jobs * duals.prices[k]];
          chosen.push(k);
          if (least[k * width + after] - total <= limit && found.length <= most && visits-- > 0)
            extend(k, after, total);
        }
        chosen.length = held;
      }
    };
    extend(sizes.length, 0, 0);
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
