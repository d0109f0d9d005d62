// Rows that are one job: its samples at several times, or its parts.
import { FileError, quoted } from "../file-error.js";
import { type Entries, select } from "./entries.js";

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

/** One entry for each job, at the sum or the mean of the rates that its rows have. */
export function merged(entries: Entries, how: "sum" | "mean"): Entries {
  const { names, rates, rows, machines, kept } = entries;
  const jobs = rowsOfJobs(entries);
  for (const [what, texts] of [["machine", machines ?? []], ...kept.map((column) => ["rule", column] as const)] as const) {
    for (const [first, ...others] of jobs) {
      const other = others.find((place) => texts[place] !== texts[first]);
      if (other === undefined) continue;
      const cause = `the job ${quoted(names[first])} has the ${what} ${quoted(texts[other])}, but ${quoted(texts[first])} in row ${rows[first]}`;
      throw new FileError(cause, { row: rows[other], option: "jobColumn" });
    }
  }
  const rateOf = (places: readonly number[]): number => {
    const known = places.map((place) => rates[place]).filter((rate) => how === "sum" || !Number.isNaN(rate));
    return known.reduce((sum, rate) => sum + rate, 0) / (how === "mean" ? known.length : 1);
  };
  return { ...select(entries, jobs.map(([first]) => first)), rates: Float64Array.from(jobs, rateOf), times: undefined };
}
