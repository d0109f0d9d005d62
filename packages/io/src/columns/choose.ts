import { JOB_NAMES, LIKELY_JOB_NAMES, MACHINE_NAMES, RATE_NAMES, plainName } from "./headings.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { isMissing, isNumeric } from "../values/numbers.js";
import type { ReadOptions } from "../options.js";
import { cellAt } from "../formats/grid.js";
import type { Table } from "../table/open-table.js";

export interface ColumnChoice {
  /** With none, a job is named by its position. */
  readonly job: readonly number[];
  /** The columns to name jobs by if `job` turns out not to tell them apart. */
  readonly widerJob?: readonly number[];
  readonly rate: number;
  readonly machine?: number;
}

const LABEL_NAMES = [...JOB_NAMES, ...LIKELY_JOB_NAMES, ...MACHINE_NAMES];

function lookUp({ header = [], labels }: Table, wanted: string): number {
  const exact = header.indexOf(wanted.trim());
  if (exact >= 0) return exact;
  const loose = header.findIndex((heading) => heading !== "" && plainName(heading) === plainName(wanted));
  if (loose >= 0) return loose;
  return /^\s*\d+\s*$/.test(wanted) && Number(wanted) <= labels.length ? Number(wanted) - 1 : -1;
}

/** The index of the column with this name, or else this number from 1. `option` is where the caller got it. */
export function findColumn(table: Table, wanted: string, option: string): number {
  const column = lookUp(table, wanted);
  if (column >= 0) return column;
  throw new FileError(`there is no column ${quoted(wanted)}; the columns are ${quotedList(table.labels)}`, { option });
}

function usualColumn(
  table: Table,
  among: readonly number[],
  names: readonly string[],
  option: string,
): number | undefined {
  for (const name of names) {
    const matches = among.filter((column) => plainName(table.header?.[column] ?? "") === name);
    if (matches.length > 1) {
      const headings = quotedList(matches.map((column) => table.labels[column]));
      throw new FileError(`more than one column could be the ${name}: ${headings}`, { option });
    }
    if (matches.length === 1) return matches[0];
  }
  return undefined;
}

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

/** As `findColumn`, but several may be given with commas between them. */
export function givenColumns(table: Table, wanted: string, option: string): number[] {
  const names = lookUp(table, wanted) >= 0 ? [wanted] : wanted.split(",");
  return names.map((name) => findColumn(table, name, option));
}

/** Columns that are given come first, then those with the usual names; the rest go by their contents. */
export function chooseColumns(table: Table, options: ReadOptions, needsMachine: boolean): ColumnChoice {
  const given = (option: "rateColumn" | "machineColumn"): number | undefined =>
    options[option] === undefined ? undefined : findColumn(table, options[option], option);
  let job = options.jobColumn === undefined ? table.jobColumns : givenColumns(table, options.jobColumn, "jobColumn");
  let rate = given("rateColumn");
  let machine = given("machineColumn");
  const inUse = (column: number): boolean =>
    Boolean(table.header?.[column]) || table.sample.some((row) => cellAt(row, column) !== "");
  const used = [...table.labels.keys()].filter(inUse);
  const free = (): number[] => used.filter((column) => column !== rate && column !== machine && !job?.includes(column));

  rate ??= usualColumn(table, free(), RATE_NAMES, "rateColumn");
  const named = job ? undefined : usualColumn(table, free(), JOB_NAMES, "jobColumn");
  if (named !== undefined) job = [named];
  if (needsMachine) {
    machine ??= usualColumn(table, free(), MACHINE_NAMES, "machineColumn");
    if (machine === undefined && used.length >= 3) machine = free().at(-1);
    if (machine === undefined) {
      throw new FileError(`no column of machines was found among ${quotedList(table.labels)}`, {
        option: "machineColumn",
      });
    }
  } else if (used.length > 2) {
    // A plan's table also serves as a list of jobs.
    machine ??= usualColumn(table, free(), ["machine"], "machineColumn");
  }
  rate ??= guessRateColumn(table, free());

  const choice = { rate, machine: needsMachine ? machine : undefined };
  if (job) return { ...choice, job };
  const others = free();
  const likely = others.length > 1 ? usualColumn(table, others, LIKELY_JOB_NAMES, "jobColumn") : undefined;
  return likely === undefined ? { ...choice, job: others } : { ...choice, job: [likely], widerJob: others };
}
