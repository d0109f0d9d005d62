// Algorithm 3, lines 5 and 6. A backend's point is believed only after its rows are recomputed in integers.
import { type Backend, type BackendName, loadBackend, type Model } from "@poi/solver-adapters";
import type { Configuration, ConfigurationProgram } from "./enumerate.js";
import { type MachineCost, stateProgram } from "./program.js";

export interface ProgramOptions {
  /** Default `highs`. */
  readonly backend?: BackendName | Backend;
  readonly timeLimitSeconds?: number;
}

export interface Schedule {
  /** The sum of the machines' costs. */
  readonly cost: number;
  /** `machines` machines hold each configuration. */
  readonly groups: readonly { readonly configuration: Configuration; readonly machines: number }[];
}

export type ProgramResult =
  | { readonly status: "optimal"; readonly schedule: Schedule }
  | { readonly status: "infeasible" }
  | { readonly status: "stopped"; readonly schedule?: Schedule }
  | { readonly status: "failed"; readonly detail: string };

function recheck({ rows, columns }: Model, allowed: Configuration[], point: Float64Array): Schedule | undefined {
  if (point.length !== columns.length) return undefined;
  const missing = rows.map((row) => BigInt(row.lower));
  const groups = [];
  let cost = 0;
  for (const [j, column] of columns.entries()) {
    const machines = Math.round(point[j]);
    if (!Number.isSafeInteger(machines) || machines < 0) return undefined;
    if (machines === 0) continue;
    for (let k = 0; k < column.rows.length; k++) missing[column.rows[k]] -= BigInt(machines) * BigInt(column.values[k]);
    groups.push({ configuration: allowed[j], machines });
    cost += machines * column.cost;
  }
  return missing.every((count) => count === 0n) ? { cost, groups } : undefined;
}

/** Minimises the sum of `cost(load)` over the machines. The cost may be any function, convex or not. */
export async function solveProgram(
  program: ConfigurationProgram,
  cost: MachineCost,
  { backend = "highs", timeLimitSeconds }: ProgramOptions = {},
): Promise<ProgramResult> {
  const solver = await loadBackend(backend);
  const { model, allowed } = stateProgram(program, cost);
  const result = await solver.solve(model, { timeLimitSeconds });
  if (result.status === "stopped") {
    const schedule = result.incumbent && recheck(model, allowed, result.incumbent.values);
    return schedule ? { status: "stopped", schedule } : { status: "stopped" };
  }
  if (result.status !== "optimal") return result;
  const schedule = recheck(model, allowed, result.point.values);
  if (schedule) return { status: "optimal", schedule };
  return { status: "failed", detail: `The solution from ${solver.name} does not place every job exactly once` };
}

/** The machine of each job, with the jobs numbered type by type and the machines group by group. */
export function assignJobs({ types }: ConfigurationProgram, { groups }: Schedule): Int32Array {
  let jobs = 0;
  const nextOfType = types.map(({ count }) => (jobs += count) - count);
  const assignment = new Int32Array(jobs);
  let machine = 0;
  for (const { configuration, machines } of groups) {
    for (const end = machine + machines; machine < end; machine++) {
      for (const [k, type] of configuration.types.entries()) {
        assignment.fill(machine, nextOfType[type], (nextOfType[type] += configuration.counts[k]));
      }
    }
  }
  return assignment;
}
