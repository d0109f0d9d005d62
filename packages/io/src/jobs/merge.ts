// Rows that are one job: its samples at several times, its copies, or its parts.
import { FileError, quoted } from "../file-error.js";
import { type Entries, select } from "./entries.js";

export type Repeat = "samples" | "copies" | "parts";

/** What tells one job from another: its name, within its group. */
export const keysOf = ({ names, groups }: Entries): readonly string[] =>
  groups ? names.map((name, place) => `${groups[place]}\0${name}`) : names;

/** The places of each job's rows, in order of first appearance. */
function rowsOfJobs(entries: Entries): number[][] {
  const jobs = new Map<string, number[]>();
  keysOf(entries).forEach((key, place) => {
    const composed = key.normalize();
    const places = jobs.get(composed);
    if (places) places.push(place);
    else jobs.set(composed, [place]);
  });
  return [...jobs.values()];
}

/** Refuses a job whose rows differ in what a job has only one of. */
function checkAlike({ names, rows }: Entries, jobs: readonly number[][], what: string, texts: readonly string[]): void {
  for (const [first, ...others] of jobs) {
    const other = others.find((place) => texts[place] !== texts[first]);
    if (other === undefined) continue;
    const cause = `the job ${quoted(names[first])} has the ${what} ${quoted(texts[other])}, but ${quoted(texts[first])} in row ${rows[first]}`;
    throw new FileError(cause, { row: rows[other], option: "jobColumn" });
  }
}

function extraCopiesOf({ names, rows, machines }: Entries, jobs: readonly number[][]): Entries["extraCopies"] {
  if (!machines) return undefined;
  return jobs.flatMap((places, job) => {
    const unplaced = places.length > 1 ? places.find((place) => machines[place] === "") : undefined;
    if (unplaced === undefined) return places.slice(1).map((place) => ({ job, machine: machines[place] }));
    throw new FileError(`a copy of ${quoted(names[unplaced])} has no machine; give a new job one row`, {
      row: rows[unplaced],
    });
  });
}

/** One entry for each job. Parts and copies add up, and samples give the mean of those that have a rate. */
export function merged(entries: Entries, kind: Repeat): Entries {
  const { rates, machines, kept } = entries;
  const jobs = rowsOfJobs(entries);
  if (machines && kind !== "copies") checkAlike(entries, jobs, "machine", machines);
  for (const column of kept) checkAlike(entries, jobs, "value", column);
  const rateOf = (places: readonly number[]): number => {
    const known = places.map((place) => rates[place]).filter((rate) => kind !== "samples" || !Number.isNaN(rate));
    const total = known.reduce((sum, rate) => sum + rate, 0);
    // Parts are short decimals, and 0.1 + 0.2 should print as 0.3.
    return kind === "samples" ? total / known.length : kind === "parts" ? Number(total.toPrecision(14)) : total;
  };
  return {
    ...select(
      entries,
      jobs.map(([first]) => first),
    ),
    rates: Float64Array.from(jobs, rateOf),
    extraCopies: kind === "copies" ? extraCopiesOf(entries, jobs) : undefined,
  };
}
