// A plan as JSON. The claims come first and the long lists last, so that the head of the file says what it is.
import type { Rule } from "@poi/bounds";
import { inChunks } from "./chunks.js";
import { copyListOf, machinesOfJob } from "./copies.js";
import type { AnyPlanFile, PlacementPlanFile, SavedPlan } from "./plan-file.js";

/** A list with one item to a line. */
function* jsonList(count: number, textAt: (index: number) => string, indent: string): Generator<string> {
  let lead = "[";
  for (const lines of inChunks(count, textAt)) {
    yield `${lead}\n${indent}  ${lines.join(`,\n${indent}  `)}`;
    lead = ",";
  }
  yield count === 0 ? "[]" : `\n${indent}]`;
}

const asList = (_key: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

/** A rule without what it says of each job, which goes in that job's row. No ceiling, `Infinity`, becomes `null`. */
function headOf(rule: Rule): object {
  const { kind, name } = rule;
  if (rule.kind !== "limit") return { kind, name };
  return { kind, name, ceilings: typeof rule.ceilings === "number" ? rule.ceilings : Array.from(rule.ceilings) };
}

function rowWriter(plan: AnyPlanFile): (job: number) => string {
  const { names, rates, assignment, copies, extraCopies = [], rules = [] } = plan as PlacementPlanFile;
  const list = copies === undefined && extraCopies.length === 0 ? undefined : copyListOf(plan);
  const columns = rules.map((rule): ArrayLike<string | number> => (rule.kind === "limit" ? rule.sizes : rule.labels));
  return (job) => {
    const place = list ? `"machines":[${machinesOfJob(list, job).join()}]` : `"machine":${assignment[job]}`;
    const cells = columns.length === 0 ? "" : `,"rules":${JSON.stringify(columns.map((column) => column[job]))}`;
    return `{"job":${JSON.stringify(names[job])},"rate":${rates[job]},${place}${cells}}`;
  };
}

function* fieldsOf(plan: AnyPlanFile, indent: string): Generator<string> {
  const { formatVersion, names, rates, assignment, extraCopies, ...fields } = plan as PlacementPlanFile;
  const { loads, machineNames, cluster, rules, moves, placed, dropped, ...claims } = fields;
  const entries: [string, unknown][] = Object.entries(claims);
  const isShort = (value: unknown): number => Number(typeof value !== "object");
  yield `\n${indent}"formatVersion": ${formatVersion}`;
  for (const [key, value] of entries.sort(([, a], [, b]) => isShort(b) - isShort(a))) {
    if (value !== undefined) yield `,\n${indent}${JSON.stringify(key)}: ${JSON.stringify(value, asList)}`;
  }

  const lists = { loads, machineNames, cluster, rules: rules?.map(headOf), moves, placed, dropped };
  for (const [key, list] of Object.entries(lists)) {
    if (list === undefined) continue;
    yield `,\n${indent}"${key}": `;
    yield* jsonList(list.length, (index) => JSON.stringify(list[index]), indent);
  }
  yield `,\n${indent}"assignment": `;
  yield* jsonList(names.length, rowWriter(plan), indent);
}

const CHUNK_CHARACTERS = 2 ** 16;

/** Each chunk costs a write, and a file of many small plans has many short ones. */
function* joined(pieces: Iterable<string>): Generator<string> {
  let pending = "";
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < CHUNK_CHARACTERS) continue;
    yield pending;
    pending = "";
  }
  yield pending;
}

function* piecesOf(saved: SavedPlan): Generator<string> {
  yield "{";
  if ("plans" in saved) {
    const each = saved.each === undefined ? "" : `\n  "each": ${JSON.stringify(saved.each)},`;
    yield `\n  "formatVersion": 2,${each}\n  "plans": [`;
    for (const [index, { name, ...plan }] of saved.plans.entries()) {
      yield `${index === 0 ? "" : ","}\n    {\n      "name": ${JSON.stringify(name)},`;
      yield* fieldsOf(plan, "      ");
      yield "\n    }";
    }
    yield "\n  ]";
  } else yield* fieldsOf(saved, "  ");
  yield "\n}\n";
}

export const planJson = (saved: SavedPlan): Iterable<string> => joined(piecesOf(saved));
