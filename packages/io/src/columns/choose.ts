import { JOB_NAMES, LIKELY_JOB_NAMES, MACHINE_NAMES, RATE_NAMES, plainName } from "./headings.js";
import { FileError, quotedList } from "../file-error.js";
import { columnHeaded, findColumn, givenColumns, lookUp } from "./find.js";
import { isMissing, isNumeric } from "../values/numbers.js";
import type { ReadOptions } from "../options.js";
import { cellAt } from "../formats/grid.js";
import type { Table } from "../table/open-table.js";

export interface ColumnChoice {
  /** With none, a job is named by its position. */
  readonly job: readonly number[];
  /** The columns to name jobs by if `job` turns out not to tell them apart. */
  readonly widerJob?: readonly number[];
  readonly rate?: number;
  readonly each?: readonly number[];
  readonly kept?: readonly (readonly number[])[];
  readonly machine?: number;
  /** Tells apart the rows of one job's copies. */
  readonly copy?: number;
}

const LABEL_NAMES = [...JOB_NAMES, ...LIKELY_JOB_NAMES, ...MACHINE_NAMES];

/** The last numeric column, leaving aside those whose heading says that their numbers are labels. */
function guessRateColumn({ sample, labels, header }: Table, free: readonly number[]): number {
  const isLabel = (column: number): boolean => LABEL_NAMES.includes(plainName(header?.[column] ?? ""));
  // Half the values suffice, so that a typing error is reported and does not hand the choice to another column.
  const holdsNumbers = (column: number): boolean => {
    const values = sample.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
    return values.length > 0 && 2 * values.filter(isNumeric).length >= values.length;
  };
  // Numbered jobs with no usable rates, as in "0,12%", must not be balanced by their numbers.
  const countsRows = (column: number): boolean =>
    column === free[0] &&
    free.length > 1 &&
    sample.length > 1 &&
    sample.every((row, index) => Number(cellAt(row, column)) === Number(cellAt(sample[0], column)) + index);

  const candidates = free.filter((column) => !isLabel(column) && !countsRows(column));
  // With one plausible column left, reading it gives the row and the value at fault.
  const isEvident = candidates.length > 0 && free.length <= 2 && (sample.length > 0 || free.some(isLabel));
  const column = candidates.findLast(holdsNumbers) ?? (isEvident ? candidates.at(-1) : undefined);
  if (column !== undefined) return column;
  const found = header ? `the columns are ${quotedList(labels)}` : "there is no header";
  throw new FileError(`no column of rates was found; ${found}`, { option: "rateColumn" });
}

/** Columns that are given come first, then those with the usual names; the rest go by their contents. */
export function chooseColumns(table: Table, options: ReadOptions, needsMachine: boolean): ColumnChoice {
  const given = (option: "rateColumn" | "machineColumn"): number | undefined =>
    options[option] === undefined ? undefined : findColumn(table, options[option], option);
  let job = options.jobColumn === undefined ? table.jobColumns : givenColumns(table, options.jobColumn, "jobColumn");
  const preferred = options.nameBy?.map((name) => lookUp(table, name));
  if (options.jobColumn === undefined && preferred?.length && !preferred.includes(-1)) job = preferred;
  const each = options.each === undefined ? undefined : givenColumns(table, options.each, "each");
  const kept = options.keep?.map((columns) => givenColumns(table, columns, "keep"));
  const reserved = kept?.flat() ?? [];
  job = job?.filter((column) => !each?.includes(column));
  let rate = given("rateColumn");
  let machine = given("machineColumn");
  const inUse = (column: number): boolean =>
    Boolean(table.header?.[column]) || table.sample.some((row) => cellAt(row, column) !== "");
  const used = [...table.labels.keys()].filter((column) => inUse(column) && !each?.includes(column));
  const free = (): number[] => used.filter((column) => column !== rate && column !== machine && !job?.includes(column));

  const open = (): number[] => free().filter((column) => !reserved.includes(column));

  rate ??= columnHeaded(table, RATE_NAMES, "rateColumn", open());
  const named = job ? undefined : columnHeaded(table, JOB_NAMES, "jobColumn", free());
  if (named !== undefined) job = [named];
  if (needsMachine) {
    machine ??= columnHeaded(table, MACHINE_NAMES, "machineColumn", open());
    if (machine === undefined && used.length >= (options.ratesOptional ? 2 : 3)) machine = open().at(-1);
    if (machine === undefined) {
      throw new FileError(`no column of machines was found among ${quotedList(table.labels)}`, {
        option: "machineColumn",
      });
    }
  } else if (used.length > 2) {
    // A plan's table also serves as a list of jobs.
    machine ??= columnHeaded(table, ["machine"], "machineColumn", open());
  }
  if (!options.ratesOptional) rate ??= guessRateColumn(table, open());

  const choice = { rate, each, kept, machine: needsMachine ? machine : undefined };
  if (job) return { ...choice, job };
  const others = free();
  const likely = others.length > 1 ? columnHeaded(table, LIKELY_JOB_NAMES, "jobColumn", others) : undefined;
  if (likely === undefined && open().length > 0 && open().length < others.length)
    return { ...choice, job: open(), widerJob: others };
  return likely === undefined ? { ...choice, job: others } : { ...choice, job: [likely], widerJob: others };
}
