import type { Copy } from "@poi/bounds";
import { FileError, quoted } from "../file-error.js";
import { withCommas } from "../limits.js";
import type { AssignmentTable } from "./read-jobs.js";

/** A table with a row for each copy, as one with a row for each job. The shares add up, and the first row gives the rest. */
export function withCopiesMerged(table: AssignmentTable): AssignmentTable {
  const { names, rates, assignment, kept, rows, groups } = table;
  const firstRowOf = new Int32Array(names.length);
  for (const members of groups?.map(({ jobs }) => jobs) ?? [names.keys()]) {
    const firsts = new Map<string, number>();
    for (const row of members) {
      if (!firsts.has(names[row])) firsts.set(names[row], row);
      firstRowOf[row] = firsts.get(names[row]) ?? row;
    }
  }

  const firstRows: number[] = [];
  const jobOf = new Int32Array(names.length);
  const sums: number[] = [];
  const extraCopies: Copy[] = [];
  firstRowOf.forEach((first, row) => {
    const job = (jobOf[row] = first === row ? firstRows.push(row) - 1 : jobOf[first]);
    sums[job] = (sums.at(job) ?? 0) + rates[row];
    if (first === row || assignment.length === 0) return;
    if (Math.min(assignment[first], assignment[row]) < 0) {
      throw new FileError(`a copy of ${quoted(names[row])} has no machine; give a new job one row`, {
        row: rows?.[row],
      });
    }
    extraCopies.push({ job, machine: assignment[row] });
  });

  const ofJobs = <T>(values: ArrayLike<T>): T[] => firstRows.map((row) => values[row]);
  const merged = `Took ${withCommas(names.length)} rows as the copies of ${withCommas(firstRows.length)} jobs.`;
  return {
    ...table,
    names: ofJobs(names),
    rates: Float64Array.from(sums),
    assignment: assignment.length === 0 ? assignment : Int32Array.from(ofJobs(assignment)),
    extraCopies,
    kept: kept && new Map(Array.from(kept, ([name, cells]) => [name, ofJobs(cells)])),
    rows: rows && Int32Array.from(ofJobs(rows)),
    groups: groups?.map(({ name, jobs }) => ({ name, jobs: [...new Set(jobs.map((row) => jobOf[row]))] })),
    notes: [...table.notes, merged],
  };
}
