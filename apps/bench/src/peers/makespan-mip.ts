// The textbook program: x[job, machine] ∈ {0, 1}, each job on one machine, each load at most T; minimise T.
import { machineLoads } from "@poi/bounds";
import type { Backend, Column } from "@poi/solver-adapters";
import { tunedLpt } from "./tuned-lpt.js";

/** The best plan that `backend` has after `timeLimitSeconds`. It starts from LPT, so it always has one. */
export async function makespanMip(
  rates: Float64Array,
  machines: number,
  backend: Backend,
  timeLimitSeconds: number,
): Promise<Int32Array> {
  const greedy = tunedLpt(rates, machines);
  const makespan = machineLoads(rates, greedy, machines).reduce((a, b) => Math.max(a, b));
  const loadRows = Array.from({ length: machines }, (_, machine) => rates.length + machine);
  const rows = [
    ...Array.from(rates, () => ({ lower: 1, upper: 1 })),
    ...loadRows.map(() => ({ lower: -Infinity, upper: 0 })),
  ];

  // Loads are in units of LPT's makespan, because the solver's tolerances are absolute.
  const columns: Column[] = Array.from(rates).flatMap((rate, job) =>
    loadRows.map((row) => ({ cost: 0, rows: [job, row], values: [1, rate / makespan], upper: 1, integer: true })),
  );
  columns.push({ cost: 1, rows: loadRows, values: loadRows.map(() => -1) });
  const start = new Float64Array(columns.length).fill(1, -1);
  greedy.forEach((machine, job) => (start[job * machines + machine] = 1));

  const result = await backend.solve({ rows, columns }, { timeLimitSeconds, start });
  const point = result.status === "optimal" ? result.point : result.status === "stopped" ? result.incumbent : undefined;
  if (!point) throw new Error(`The makespan MIP gave no plan: ${JSON.stringify(result)}`);
  return greedy.map((_, job) => point.values.indexOf(1, job * machines) - job * machines);
}
