const isNumber = (value: unknown): boolean => typeof value === "number";
const isText = (value: unknown): boolean => typeof value === "string";
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const isList = (value: unknown): boolean => isObject(value) && isNumber(value.length);
const isListOfObjects = (value: unknown): boolean => Array.isArray(value) && value.every(isObject);

type Field = readonly [name: string, accepts: (value: unknown) => boolean, kind: string];

const REQUIRED: readonly Field[] = [
  ["status", isText, "text"],
  ["objective", isText, "text"],
  ["epsilon", isNumber, "a number"],
  ["machines", Number.isInteger, "a whole number"],
  ["expectedMaxLoad", isNumber, "a number"],
  ["lowerBound", isNumber, "a number"],
  ["gap", isNumber, "a number"],
  ["loads", isList, "a list"],
  ["assignment", isList, "a list"],
  ["certificate", isObject, "an object"],
];

const OPTIONAL: readonly Field[] = [
  ["rates", isList, "a list"],
  ["capacity", isNumber, "a number"],
  ["overflowProbability", isNumber, "a number"],
  ["risk", isNumber, "a number"],
  ["minimalCertificate", isObject, "an object"],
  ["cluster", isListOfObjects, "a list of machines"],
  ["rules", isListOfObjects, "a list of rules"],
  ["extraCopies", isListOfObjects, "a list of copies"],
];

/** The first field that a plan lacks, or has in a form that no check could read. */
export function faultyField(plan: unknown): { field: string; detail: string } | undefined {
  if (!isObject(plan)) return { field: "plan", detail: "the plan is not an object" };
  for (const [field, accepts, kind] of [...REQUIRED, ...OPTIONAL.filter(([name]) => plan[name] !== undefined)]) {
    if (plan[field] === undefined) return { field, detail: `the plan has no field "${field}"` };
    if (!accepts(plan[field])) return { field, detail: `the field "${field}" is not ${kind}` };
  }
  if (plan.rates) return undefined;
  const rows = plan.assignment;
  if (!Array.isArray(rows) || isNumber(rows[0])) return { field: "rates", detail: 'the plan has no field "rates"' };
  const row = rows.findIndex((each) => !isObject(each) || each.rate === undefined);
  return row < 0 ? undefined : { field: "assignment", detail: `job ${row + 1} has no field "rate"` };
}
