// The textbook program: x[job, machine] ∈ {0, 1}, each job on one machine, each load at most T times the capacity, and
// a row for each cap or ceiling of the rules; minimise T.
import type { PlacementProblem } from "@poi/bounds";
import type { Backend, Column } from "@poi/solver-adapters";

/** The best plan that `backend` has after `timeLimitSeconds`, starting from a greedy one; or that, if it has none. */
export async function makespanMip(
  problem: PlacementProblem,
  greedy: Int32Array,
  backend: Backend,
  timeLimitSeconds: number,
): Promise<Int32Array> {
  const { rates, machines, capacities, constraints } = problem;
  const makespan = problem
    .loadsOf({ assignment: greedy })
    .reduce((most, load, machine) => Math.max(most, load / capacities[machine]), 0);
  const loadRows = Array.from({ length: machines }, (_, machine) => rates.length + machine);
  const rows = [
    ...Array.from(rates, () => ({ lower: 1, upper: 1 })),
    ...loadRows.map(() => ({ lower: -Infinity, upper: 0 })),
  ];
  const ruleRows = constraints.map(() => new Map<number, number>());

  function columnOf(job: number, machine: number): Column {
    // Loads are in units of the greedy makespan, because the solver's tolerances are absolute.
    const column = { rows: [job, loadRows[machine]], values: [1, rates[job] / capacities[machine] / makespan] };
    constraints.forEach((constraint, rule) =>
      constraint.visitRows(job, machine, (row, amount) => {
        const at = ruleRows[rule].get(row) ?? rows.push({ lower: -Infinity, upper: constraint.limitOf(row) }) - 1;
        ruleRows[rule].set(row, at);
        column.rows.push(at);
        column.values.push(amount);
      }),
    );
    return { ...column, cost: 0, upper: 1, integer: true };
  }

  const columns = Array.from(rates).flatMap((_, job) => loadRows.map((_, machine) => columnOf(job, machine)));
  columns.push({ cost: 1, rows: loadRows, values: loadRows.map(() => -1) });
  const start = new Float64Array(columns.length).fill(1, -1);
  greedy.forEach((machine, job) => (start[job * machines + machine] = 1));

  const result = await backend.solve({ rows, columns }, { timeLimitSeconds, start });
  if (result.status !== "optimal" && result.status !== "stopped") {
    throw new Error(`The makespan MIP gave no plan: ${JSON.stringify(result)}`);
  }
  const point = result.status === "optimal" ? result.point : result.incumbent;
  return point ? greedy.map((_, job) => point.values.indexOf(1, job * machines) - job * machines) : greedy;
}
