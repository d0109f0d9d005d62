// How the jobs of a second file, of fresh rates or of a history, are matched with those to place.
import { FileError, quoted, quotedList } from "../file-error.js";
import { withCommas } from "../limits.js";
import type { Drafts } from "./problem.js";

/** What replicas are replicas of. A saved plan has lost the columns that named its jobs, so these are tried too. */
const WHOLES = [
  ["topic", "partition"],
  ["index", "shard"],
];

/** A replica, such as `orders/3/1`, takes the load of what it copies, `orders/3`. */
export const wholeOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));

/** The lists of columns by which a second file may name the same jobs, best first. */
export function namingsOf({ columns }: Drafts): (readonly string[])[] {
  // Prometheus has a label `job` of its own, and a table's column of that name is found anyway.
  const own = columns?.job.join() === "job" ? [] : (columns?.job ?? []);
  return [own, own.slice(0, -1), ...WHOLES].filter((names) => names.length > 0);
}

export const someJobs = (names: readonly string[]): string =>
  `${withCommas(names.length)} job${names.length === 1 ? "" : "s"}, such as ${quoted(names[0])}`;

export function noMatch(...lists: [theirs: readonly string[], ours: readonly string[]]): FileError {
  const [theirs, ours] = lists.map((names) => quotedList(names.slice(0, 3)));
  return new FileError(`none of its jobs, such as ${theirs}, is among those to place, such as ${ours}`);
}
