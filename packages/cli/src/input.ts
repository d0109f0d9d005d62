import { closeSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import { type AssignmentTable, FileError, type JobTable, type ReadOptions, readAssignment, readJobs } from "@poi/io";
import { LIMITS } from "@poi/ptas";
import { UsageError, systemCause } from "./failure.js";
import { count, warn } from "./terminal.js";

/** The flags that settle a `FileError`, by its `option`. */
const HINTS: Partial<Record<string, string>> = {
  dateOrder: "Give the order with --date-order dmy, mdy or ymd.",
  decimal: "Give the decimal mark with --decimal point or --decimal comma.",
  delimiter: "Give --delimiter if the lines hold two columns, or --decimal point or --decimal comma if they hold one.",
  encoding: "Give the encoding with --encoding, such as --encoding windows-1252.",
  headerRow: "Give the header's row with --header-row, or 0 if there is none.",
  jobColumn: "Choose the column of names with --job-column; join several with commas.",
  key: "Choose the column that names each event's job with --key.",
  machineColumn: "Choose the column of machines with --machine-column.",
  rateColumn: "Choose the column of rates with --rate-column.",
  sheet: "Choose one with --sheet.",
  skipMissing: "Add --skip-missing to leave out such rows.",
  time: "Choose the column of times with --time.",
  timeUnit: "Give the unit with --time-unit s, ms, us, ns or spreadsheet.",
};

const CHUNK_BYTES = 2 ** 16;

export const sourceName = (path: string): string => (path === "-" ? "standard input" : path);

/** What to call the input at the head of a report. */
export const titleOf = (path: string): string => basename(sourceName(path));

/** Plain reads, since a read stream costs a small solve a tenth of its time. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  if (path === "-") {
    yield* process.stdin as AsyncIterable<Uint8Array>;
    return;
  }
  const file = openSync(path, "r");
  try {
    for (;;) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield length === CHUNK_BYTES ? chunk : chunk.slice(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** Runs a reader on a file, or on standard input for "-". Its errors gain the file's name and the flag that helps. */
export async function readFrom<T>(path: string, read: (chunks: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T> {
  const chunks = chunksOf(path);
  try {
    return await read(chunks);
  } catch (error) {
    if (error instanceof FileError) {
      const hint = HINTS[error.option ?? ""];
      throw new UsageError(`${sourceName(path)}: ${error.message}${hint ? `\n${hint}` : ""}`);
    }
    const cause = systemCause(error);
    throw cause === undefined ? error : new UsageError(`cannot read ${sourceName(path)}: ${cause}`);
  } finally {
    // A writer that keeps standard input open must not keep the command alive.
    await chunks.return(undefined);
  }
}

async function load<T extends JobTable>(
  path: string,
  read: (chunks: AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  const table = await readFrom(path, read);
  table.notes.forEach(warn);
  if (table.rates.reduce((total, rate) => total + rate, 0) <= LIMITS.totalRate) return table;
  throw new UsageError(
    `${sourceName(path)}: the total rate is past the limit of ${LIMITS.totalRate.toExponential().replace("+", "")}`,
  );
}

export const loadJobs = (path: string, flags: ReadOptions): Promise<JobTable> =>
  load(path, (chunks) => readJobs(chunks, flags));

export const loadAssignment = (path: string, flags: ReadOptions): Promise<AssignmentTable> =>
  load(path, (chunks) => readAssignment(chunks, flags));

/** The flag's number of machines, or else the file's. */
export function machinesFor(table: JobTable, flag: number | undefined): number {
  const machines = flag ?? table.machines;
  if (!machines) throw new UsageError("give the number of machines with --machines, such as --machines 8");
  return machines;
}

/** Names for `machines` machines: the table's own, and then new ones that differ from them. */
export function namesOfMachines({ machineNames }: AssignmentTable, machines: number): readonly string[] | undefined {
  if (!machineNames) return undefined;
  if (machines < machineNames.length)
    throw new UsageError(`the file names ${count(machineNames.length, "machine")}, not ${machines}`);
  const names = new Set(machineNames);
  for (let number = 1; names.size < machines; number++) names.add(`new-${number}`);
  return [...names];
}
