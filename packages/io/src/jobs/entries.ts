// A table's rows, column by column, before it is known which of them are jobs.
import type { ColumnChoice } from "../columns/choose.js";
import { FileError, quoted } from "../file-error.js";
import { type Cell, type Row, cellAt, checkSaved } from "../formats/grid.js";
import { LeftOut } from "../left-out.js";
import { MOST_JOBS, tooManyJobs } from "../limits.js";
import type { ReadOptions } from "../options.js";
import type { Table } from "../table/open-table.js";
import { MeasureColumn } from "../values/measure-column.js";
import { Spellings, joinedText } from "../values/names.js";
import { isMissing } from "../values/numbers.js";
import { machineIn } from "./machines.js";
import { takeSimpleLines } from "./simple-lines.js";

export interface Entries {
  readonly names: readonly string[];
  /** NaN where one is missing. */
  readonly rates: Float64Array;
  readonly rows: Int32Array;
  /** Blank where a row has none. This and the next two are given if the table has such columns. */
  readonly machines?: readonly string[];
  readonly groups?: readonly string[];
  /** What tells apart the rows of one job. */
  readonly repeats?: readonly string[];
  /** After copies are merged: those beyond each job's first. */
  readonly extraCopies?: readonly { readonly job: number; readonly machine: string }[];
  readonly kept: readonly (readonly string[])[];
}

/** The entries at these places, in this order. */
export function select(
  { names, rates, rows, machines, groups, repeats, kept }: Entries,
  places: readonly number[],
): Entries {
  const pick = <T>(list: readonly T[]): T[] => places.map((place) => list[place]);
  return {
    names: pick(names),
    rates: Float64Array.from(places, (place) => rates[place]),
    rows: Int32Array.from(places, (place) => rows[place]),
    machines: machines && pick(machines),
    groups: groups && pick(groups),
    repeats: repeats && pick(repeats),
    kept: kept.map(pick),
  };
}

export const without = (entries: Entries, isLeftOut: (place: number) => boolean): Entries =>
  select(
    entries,
    [...entries.names.keys()].filter((place) => !isLeftOut(place)),
  );

export function missingRate(name: string, row: number, cell: Cell = ""): FileError {
  const cause = /^nan$/i.test(String(cell))
    ? `${quoted(cell)} is not a number`
    : `is missing${cell === "" ? "" : ` (${quoted(cell)})`}`;
  return new FileError(`the rate ${cause}${name === "" ? "" : ` for ${quoted(name)}`}`, { row, option: "skipMissing" });
}

const PIECE_LENGTH = 8192;

/** Names and their rows, in pieces. One long array is copied as it grows, and searched whole by each collection. */
class NamedRows {
  length = 0;
  private readonly pieces: { readonly names: string[]; readonly rows: Int32Array }[] = [];

  add(name: string, row: number): void {
    const place = this.length++ % PIECE_LENGTH;
    if (place === 0) this.pieces.push({ names: new Array<string>(PIECE_LENGTH), rows: new Int32Array(PIECE_LENGTH) });
    const { names, rows } = this.pieces[this.pieces.length - 1];
    names[place] = name;
    rows[place] = row;
  }

  whole(): Pick<Entries, "names" | "rows"> {
    const names = ([] as string[]).concat(...this.pieces.map((piece) => piece.names));
    const rows = new Int32Array(names.length);
    this.pieces.forEach((piece, index) => rows.set(piece.rows, index * PIECE_LENGTH));
    names.length = this.length;
    return { names, rows: rows.subarray(0, this.length) };
  }
}

/** Reads every row, with jobs named by the columns `naming`. */
export async function gather(
  table: Table,
  choice: ColumnChoice,
  naming: readonly number[],
  options: ReadOptions,
): Promise<{ entries: Entries; hasUnits: boolean }> {
  const { rate = Infinity, unit, machine, each } = choice;
  const rates = new MeasureColumn({
    what: "rate",
    heading: table.header?.[rate],
    decimal: options.decimal,
    delimiter: table.delimiter,
  });
  const [machines, groups, repeats]: string[][] = [[], [], []];
  const kept = choice.kept.map((): string[] => []);
  const named = new NamedRows();
  const spellings = new Spellings();
  const formulas = new LeftOut("row whose formula sums up others", "rows whose formulas sum up others");
  const used = [rate, machine ?? [], naming, each ?? [], ...choice.kept].flat();
  const mayLack =
    options.skipMissing ||
    options.ratesOptional ||
    options.fillMissing !== undefined ||
    choice.repeats?.kind === "samples";

  const add = (row: Row): void => {
    if (row.marks?.get(rate) === "summary") {
      formulas.add(row.number);
      return;
    }
    if (row.marks?.get(rate) === "merged")
      throw new FileError("the rate is merged over several rows, and may be for each or for all", { row: row.number });
    checkSaved(row, used);
    const name = naming.length === 0 ? String(named.length + 1) : joinedText(row, naming);
    const cell = cellAt(row, rate);
    const amount = unit === undefined || isMissing(cell) ? cell : `${cell} ${cellAt(row, unit)}`.trim();
    if (!rates.add(amount, row.number) && !mayLack)
      throw missingRate(naming.length === 0 ? "" : name, row.number, cell);
    named.add(name, row.number);
    if (machine !== undefined) machines.push(spellings.of(machineIn(cellAt(row, machine))));
    if (each) groups.push(spellings.of(joinedText(row, each)));
    if (choice.repeats) repeats.push(choice.repeats.columns.map((column) => cellAt(row, column)).join(" "));
    for (let entry = 0; entry < kept.length; entry++)
      kept[entry].push(spellings.of(joinedText(row, choice.kept[entry])));
  };
  const isSimple = naming.length === 1 && unit === undefined && machine === undefined && !each && !choice.repeats;
  if (isSimple && kept.length === 0) {
    takeSimpleLines(table, { name: naming[0], rate }, rates, (name, row) => named.add(name, row));
  }
  for await (const batch of table.batches) {
    for (const row of batch) add(row);
    // A total may be one more.
    if (named.length > MOST_JOBS + 1) throw tooManyJobs();
  }
  const values = rates.finish();
  table.notes.push(...formulas.notes, ...rates.notes);
  const entries = {
    ...named.whole(),
    rates: values,
    kept,
    ...(machine !== undefined && { machines }),
    ...(each && { groups }),
    ...(choice.repeats && { repeats }),
  };
  return { entries, hasUnits: rates.notes.length > 0 };
}
