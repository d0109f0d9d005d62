// Reading the user's files, and saying which one is at fault.
import { closeSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import { FileError } from "@poi/io";
import { UsageError, systemCause } from "./failure.js";

/** The flags that settle a `FileError`, by its `option`. */
const HINTS: Partial<Record<string, string>> = {
  count: "Choose the column that says how many events a row stands for with --count.",
  dateOrder: "Give the order with --date-order dmy, mdy or ymd.",
  decimal: "Give the decimal mark with --decimal point or --decimal comma.",
  delimiter: "Give --delimiter if the lines hold two columns, or --decimal point or --decimal comma if they hold one.",
  encoding: "Give the encoding with --encoding, such as --encoding windows-1252.",
  events: "Count it with poi rates, such as poi rates LOG --key path --window 1m.",
  headerRow: "Give the header's row with --header-row, or 0 if there is none.",
  jobColumn: "Choose the column of names with --job-column; join several with commas.",
  key: "Choose the column that names each event's job with --key.",
  machineColumn: "Choose the column of machines with --machine-column.",
  rateColumn: "Choose the column of rates with --rate-column.",
  rates: "Give them with poi rebalance or poi evaluate, and --rates FILE.",
  sheet: "Choose one with --sheet.",
  skipMissing: "Add --skip-missing to leave out such rows.",
  time: "Choose the column of times with --time.",
  timeUnit: "Give the unit with --time-unit s, ms, us, ns or spreadsheet.",
  copies: "Fill them with --copies fill.",
  each: "Solve each layer by itself with --each layer.",
  slots: "Give it with --slots, such as --slots 9.",
  drain: "poi rebalance --drain names the machines to remove. Without --cluster, --machines counts them too.",
  fillMissing: "Give such jobs a rate with --fill-missing mean, median or a number.",
  machines: "Give it with --machines, such as --machines 8, or list the machines with --cluster.",
};

/** Flags such as `--header-row` describe the first file alone, so the others have fewer hints. */
const HINTS_BY_FILE: Partial<Record<string, typeof HINTS>> = {
  cluster: { decimal: HINTS.decimal, encoding: HINTS.encoding, sheet: "Choose one with --cluster-sheet." },
  history: {
    ...HINTS,
    sheet: "Choose one with --history-sheet.",
    fillMissing: "Fill such gaps with --fill-missing mean, median or a number; 0 is right if no sample means no load.",
    rateColumn: "Choose the column of loads with --rate-column.",
  },
  rates: { ...HINTS, sheet: undefined, delimiter: undefined, headerRow: undefined },
};

const CHUNK_BYTES = 2 ** 16;

export const sourceName = (path: string): string => (path === "-" ? "standard input" : path);

/** What to call the input at the head of a report. */
export const titleOf = (path: string): string => basename(sourceName(path));

/** Plain reads, since a read stream costs a small solve a tenth of its time. */
function* chunksOfFile(path: string): Generator<Uint8Array> {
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

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === "-" ? (process.stdin as AsyncIterable<Uint8Array>) : chunksOfFile(path);
  } catch (error) {
    const cause = systemCause(error);
    throw cause === undefined ? error : new UsageError(`cannot read ${sourceName(path)}: ${cause}`);
  }
}

/** The paths of files that are read together, by the names that a `FileError` gives them. A lone file is `sole`. */
export type Paths = Readonly<Record<string, string | undefined>>;

/** A `FileError` with its file's path and the flag that helps. Any other error is returned as it is. */
export function explained(error: unknown, paths: Paths): unknown {
  if (!(error instanceof FileError)) return error;
  const { file = "", option = "", message } = error;
  const path = paths[file] ?? paths.sole;
  const hint = (HINTS_BY_FILE[file] ?? HINTS)[option];
  return new UsageError(`${path === undefined ? "" : `${sourceName(path)}: `}${message}${hint ? `\n${hint}` : ""}`);
}

type Sources<P extends Paths> = { [File in keyof P]: AsyncIterable<Uint8Array> | Exclude<P[File], string> };

/** Runs a reader on files, of which one may be "-" for standard input. */
export async function readFiles<P extends Paths, T>(paths: P, read: (files: Sources<P>) => Promise<T>): Promise<T> {
  checkOnePipe(Object.values(paths));
  const files = Object.entries(paths).flatMap(([file, path]) =>
    path === undefined ? [] : { file, chunks: chunksOf(path) },
  );
  try {
    return await read(Object.fromEntries(files.map(({ file, chunks }) => [file, chunks])) as unknown as Sources<P>);
  } catch (error) {
    throw explained(error, paths);
  } finally {
    // A writer that keeps standard input open must not keep the command alive.
    for (const { chunks } of files) await chunks.return(undefined);
  }
}

/** Runs a reader on one file, or on standard input for "-". */
export const readFrom = <T>(path: string, read: (chunks: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T> =>
  readFiles({ sole: path }, ({ sole }) => read(sole));

export function checkOnePipe(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === "-").length > 1)
    throw new UsageError("only one of the files can be standard input");
}
