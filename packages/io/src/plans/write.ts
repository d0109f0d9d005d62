import { FileError } from "../file-error.js";
import { shieldFormula } from "../formulas.js";
import type { Jobs } from "../jobs/read-jobs.js";
import { MOST_SHEET_ROWS, withCommas } from "../limits.js";
import type { PlanFile, PlanFormat } from "./plan-file.js";
import type { Cell } from "../formats/grid.js";

const ROWS_PER_CHUNK = 2000;
/** Excel rejects a workbook with a longer cell. It counts UTF-16 units, as `length` does. */
const MOST_CELL_CHARACTERS = 32_767;
const PLAN_HEADER = ["job", "rate", "machine"];

/** `itemAt(0)` to `itemAt(count − 1)`, a chunk's worth at a time. */
function* inChunks<T>(count: number, itemAt: (index: number) => T): Generator<T[]> {
  for (let start = 0; start < count; start += ROWS_PER_CHUNK) {
    yield Array.from({ length: Math.min(ROWS_PER_CHUNK, count - start) }, (_, offset) => itemAt(start + offset));
  }
}

async function* delimitedText(
  header: string[],
  count: number,
  rowAt: (index: number) => Cell[],
  delimiter: string,
): AsyncGenerator<string> {
  const { default: Papa } = await import("papaparse");
  const shielded = (index: number): Cell[] =>
    rowAt(index).map((cell) => (typeof cell === "string" ? shieldFormula(cell) : cell));
  // Other delimiters are quoted too: a spreadsheet set to split at semicolons would find a formula in `a;=1+1`.
  const quotes = (cell: Cell): boolean => typeof cell === "string" && /[\t;|,]/.test(cell);
  yield `${header.join(delimiter)}\n`;
  for (const rows of inChunks(count, shielded)) yield `${Papa.unparse(rows, { delimiter, newline: "\n", quotes })}\n`;
}

/** A list with one item to a line. */
function* jsonList(count: number, textAt: (index: number) => string): Generator<string> {
  let lead = "[";
  for (const lines of inChunks(count, textAt)) {
    yield `${lead}\n    ${lines.join(",\n    ")}`;
    lead = ",";
  }
  yield count === 0 ? "[]" : "\n  ]";
}

/** The claims come first and the long lists last, so that the head of the file says what it is. */
function* jsonText(plan: PlanFile): Generator<string> {
  const { formatVersion, names, rates, assignment, loads, machineNames, moves, placed, ...claims } = plan;
  const fields: [string, unknown][] = Object.entries(claims);
  const isShort = (value: unknown): number => Number(typeof value !== "object");
  yield `{\n  "formatVersion": ${formatVersion}`;
  for (const [key, value] of fields.sort(([, a], [, b]) => isShort(b) - isShort(a))) {
    if (value !== undefined) yield `,\n  ${JSON.stringify(key)}: ${JSON.stringify(value)}`;
  }
  for (const [key, list] of Object.entries({ loads, machineNames, moves, placed })) {
    if (list === undefined) continue;
    yield `,\n  "${key}": `;
    yield* jsonList(list.length, (index) => JSON.stringify(list[index]));
  }
  yield `,\n  "assignment": `;
  yield* jsonList(
    names.length,
    (job) => `{"job":${JSON.stringify(names[job])},"rate":${rates[job]},"machine":${assignment[job]}}`,
  );
  yield "\n}\n";
}

/** The format's own escape, `_x000D_`, keeps the characters that XML forbids or that the library would drop. */
const escapeForSheet = (text: string): string =>
  text.replace(/_(?=x[\da-fA-F]{4})|(?!\n)[\p{Cc}\p{Cs}\ufdd0-\ufdef\ufffd-\uffff]/gu, (character) => {
    return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  });

async function* workbook(count: number, rowAt: (index: number) => Cell[]): AsyncGenerator<Uint8Array> {
  const { default: writeWorkbook } = await import("write-excel-file/universal");
  const cellsAt = (index: number): Cell[] =>
    rowAt(index).map((cell) => (typeof cell === "string" ? escapeForSheet(cell) : cell));
  const rows = [PLAN_HEADER, ...Array.from({ length: count }, (_, index) => cellsAt(index))];
  const blob = await writeWorkbook(rows, { sheet: "Plan", stickyRowsCount: 1 }).toBlob();
  yield new Uint8Array(await blob.arrayBuffer());
}

async function* encoded(text: Iterable<string> | AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  for await (const chunk of text) yield encoder.encode(chunk);
}

/**
 * Lets a caller find out before a long solve that its plan could not be written. Give the names, and not just the
 * number of jobs, to have their lengths checked too.
 *
 * @throws FileError
 */
export function checkPlanFits(jobs: number | Pick<PlanFile, "names" | "machineNames">, format: PlanFormat): void {
  if (format !== "xlsx") return;
  if ((typeof jobs === "number" ? jobs : jobs.names.length) >= MOST_SHEET_ROWS) {
    throw new FileError(`a sheet holds at most ${withCommas(MOST_SHEET_ROWS - 1)} jobs; write CSV or JSON`);
  }
  if (typeof jobs === "number") return;
  for (const [owner, names] of [
    ["job", jobs.names],
    ["machine", jobs.machineNames ?? []],
  ] as const) {
    const long = names.find((name) => name.length > MOST_CELL_CHARACTERS);
    if (long === undefined) continue;
    throw new FileError(
      `the name of the ${owner} "${long.slice(0, 20)}…" has ${withCommas(long.length)} characters, and a sheet's cell ` +
        `holds at most ${withCommas(MOST_CELL_CHARACTERS)}; write CSV or JSON`,
    );
  }
}

/** A plan's bytes, in chunks. JSON holds all of it; the other formats hold the table `job,rate,machine`. */
export function writePlan(plan: PlanFile, format: PlanFormat): AsyncIterable<Uint8Array> {
  const { names, rates, assignment, machineNames } = plan;
  checkPlanFits(plan, format);
  if (format === "json") return encoded(jsonText(plan));
  const rowAt = (job: number): Cell[] => [names[job], rates[job], machineNames?.[assignment[job]] ?? assignment[job]];
  if (format === "xlsx") return workbook(names.length, rowAt);
  return encoded(delimitedText(PLAN_HEADER, names.length, rowAt, format === "tsv" ? "\t" : ","));
}

/** The bytes of a `job,rate` CSV, in chunks. */
export function writeJobs({ names, rates }: Jobs): AsyncIterable<Uint8Array> {
  return encoded(delimitedText(["job", "rate"], names.length, (job) => [names[job], rates[job]], ","));
}
