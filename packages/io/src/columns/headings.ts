// The usual names of columns, best first.
import { isMissing, isNumeric } from "../values/numbers.js";
import type { Cell } from "../formats/grid.js";

export const JOB_NAMES = ["job", "jobname", "jobid", "name", "id", "key"];
/** These name a job only if they tell the rows apart: a partition's number may need its topic too. */
export const LIKELY_JOB_NAMES = ["shard", "task", "tenant", "queue", "expert", "partition"].flatMap((name) => [
  name,
  `${name}name`,
  `${name}id`,
]);
export const RATE_NAMES = ["rate", "rates", "lambda", "λ", "qps", "rps", "load", "mean", "weight"];
export const MACHINE_NAMES = ["machine", "node", "host", "server", "worker", "broker", "gpu", "device"].flatMap(
  (name) => [name, `${name}name`, `${name}id`],
);

/** A heading without its case, spacing and unit: "Rate (req/s)" is "rate". */
export const plainName = (heading: Cell): string =>
  String(heading)
    .slice(0, 200)
    .toLowerCase()
    .replace(/(?<=.)[([].*[)\]]$|[\s_:#-]/g, "");

/** Whether an object is one job's record, as opposed to an object from name to rate. */
export function namesOneJob(record: Readonly<Record<string, unknown>>): boolean {
  const keys = Object.keys(record).map(plainName);
  if (!keys.some((key) => RATE_NAMES.includes(key))) return false;
  const hasText = Object.values(record).some(
    (value) => typeof value === "string" && !isNumeric(value) && !isMissing(value),
  );
  return hasText || keys.some((key) => JOB_NAMES.includes(key));
}
