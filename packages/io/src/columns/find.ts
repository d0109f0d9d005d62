// Looks columns up by what the user called them, or by their usual headings.
import { FileError, quoted, quotedList } from "../file-error.js";
import { plainName } from "./headings.js";

export interface Columns {
  readonly header: readonly string[] | undefined;
  /** A name for each column: its heading, or else its number from 1. */
  readonly labels: readonly string[];
}

/** The index of the column with this name, or else this number from 1; −1 if there is none. */
export function lookUp({ header = [], labels }: Columns, wanted: string): number {
  const exact = header.indexOf(wanted.trim());
  if (exact >= 0) return exact;
  const loose = header.findIndex((heading) => heading !== "" && plainName(heading) === plainName(wanted));
  if (loose >= 0) return loose;
  return /^\s*\d+\s*$/.test(wanted) && Number(wanted) <= labels.length ? Number(wanted) - 1 : -1;
}

/** As `lookUp`, but the column must be there. `option` is where the caller got its name. */
export function findColumn(table: Columns, wanted: string, option: string): number {
  const column = lookUp(table, wanted);
  if (column >= 0) return column;
  throw new FileError(`there is no column ${quoted(wanted)}; the columns are ${quotedList(table.labels)}`, { option });
}

/** As `findColumn`, but several may be given with commas between them. */
export function givenColumns(table: Columns, wanted: string, option: string): number[] {
  const names = lookUp(table, wanted) >= 0 ? [wanted] : wanted.split(",");
  return names.map((name) => findColumn(table, name, option));
}

/** The column whose heading is the earliest of `names`, which are plain names. Two such columns are refused. */
export function columnHeaded(
  table: Columns,
  names: readonly string[],
  option?: string,
  among: readonly number[] = [...table.labels.keys()],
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
