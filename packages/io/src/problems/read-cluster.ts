import type { Machine } from "@poi/bounds";
import { columnHeaded, lookUp } from "../columns/find.js";
import { headings } from "../columns/headings.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { firstRepeat } from "../jobs/repeats.js";
import { withCommas } from "../limits.js";
import type { FileOptions, Source } from "../options.js";
import { type TextTable, readTextTable } from "../table/text-table.js";
import { isMissing } from "../values/numbers.js";
import { type Amounts, readAmounts } from "./amounts.js";

/** The usual headings of each column, best first. */
const HEADINGS = {
  name: [...headings("machine"), ...headings("job").filter((name) => !name.startsWith("job"))],
  capacity: ["capacity", "weight", "speed"],
  zone: ["zone", "rack", "availabilityzone", "az", "rackid", "zoneid", "brokerrack", "failuredomain"],
  slots: ["slots", "slot", "maxjobs"],
  tags: ["tags", "tag", "labels", "label"],
};

export interface ClusterOptions extends FileOptions {
  /** The columns that hold ceilings. Those that the table lacks are passed over. */
  readonly limits?: readonly string[];
}

export interface ClusterTable {
  /** In the order of the rows. */
  readonly cluster: readonly Machine[];
  /** For each of the `limits` that the table has, a value for each machine. A blank is `Infinity`. */
  readonly ceilings: ReadonlyMap<string, Amounts>;
  /** What was guessed or left unused, in sentences for the user. */
  readonly notes: readonly string[];
}

function namesIn({ rows, header, labels }: TextTable, column: number | undefined): string[] {
  if (column === undefined) {
    const found = header ? `among ${quotedList(labels)}` : "and the table has no header";
    throw new FileError(`no column of machines was found ${found}; head it "machine"`);
  }
  if (rows.length === 0) throw new FileError("the cluster has no machines");
  // A data frame writes whole numbers as 3.0, and an assignment's are read as 3.
  const names = rows.map(({ cells }) => cells[column].normalize().replace(/^(\d+)\.0$/, "$1"));
  const blank = names.findIndex(isMissing);
  if (blank >= 0) throw new FileError("the machine has no name", { row: rows[blank].number });
  const repeat = firstRepeat(names);
  if (!repeat) return names;
  const [first, second] = repeat.map((machine) => rows[machine].number);
  throw new FileError(`the machine ${quoted(names[repeat[0]])} is listed twice, here and in row ${first}`, {
    row: second,
  });
}

/** Reads a table with a row for each machine. @throws FileError */
export async function readCluster(
  source: Source,
  { limits = [], ...options }: ClusterOptions = {},
): Promise<ClusterTable> {
  const table = await readTextTable(source, { ...options, expectedColumns: ["machine"] });
  const { rows, labels, notes } = table;
  // A limit's name may be a number of the jobs' table, which means nothing here.
  const limited = limits.map((name) => (/^\d+$/.test(name) ? -1 : lookUp(table, name)));
  const unused = new Set([...labels.keys()].filter((column) => !limited.includes(column)));
  const take = (field: keyof typeof HEADINGS): number | undefined => {
    const own = columnHeaded(table, HEADINGS[field].slice(0, 1));
    const column = own ?? columnHeaded(table, HEADINGS[field], undefined, [...unused]);
    unused.delete(column ?? -1);
    return column;
  };
  const textsIn = (column: number): string[] => rows.map(({ cells }) => cells[column].normalize());
  const rowNumbers = rows.map(({ number }) => number);
  const amountsIn = (column: number, what: string): Amounts =>
    readAmounts(textsIn(column), rowNumbers, { what, decimal: options.decimal, delimiter: table.delimiter });
  const checked = (
    field: "capacity" | "slots",
    what: string,
    holds: (value: number) => boolean,
    fault: string,
  ): Float64Array | undefined => {
    const column = take(field);
    if (column === undefined) return undefined;
    const { values } = amountsIn(column, what);
    const bad = values.findIndex((value) => !Number.isNaN(value) && !holds(value));
    if (bad < 0) return values;
    throw new FileError(`the ${what} ${quoted(rows[bad].cells[column])} ${fault}`, { row: rowNumbers[bad] });
  };

  const names = namesIn(table, take("name"));
  const capacities = checked("capacity", "capacity", (value) => value > 0, "is not above 0");
  const slots = checked("slots", "number of slots", Number.isSafeInteger, "is not whole");
  const [zones, tags] = [take("zone"), take("tags")].map((column) =>
    column === undefined ? undefined : textsIn(column).map((text) => (isMissing(text) ? "" : text)),
  );
  const cluster = names.map((name, machine): Machine => ({
    name,
    ...(capacities && !Number.isNaN(capacities[machine]) && { capacity: capacities[machine] }),
    ...(zones?.[machine] && { zone: zones[machine] }),
    ...(slots && !Number.isNaN(slots[machine]) && { slots: slots[machine] }),
    ...(tags?.[machine] && { tags: tags[machine].split("|").flatMap((tag) => tag.trim() || []) }),
  }));
  const ceilings = new Map<string, Amounts>();
  limited.forEach((column, index) => {
    if (column < 0) return;
    const { values, unit } = amountsIn(column, "ceiling");
    ceilings.set(limits[index], { values: values.map((value) => (Number.isNaN(value) ? Infinity : value)), unit });
  });

  const blanks = capacities?.filter(Number.isNaN).length ?? 0;
  if (blanks > 0)
    notes.push(`Gave the capacity 1 to ${withCommas(blanks)} of the cluster's machines, which have none.`);
  const idle = [...unused].filter((column) => textsIn(column).some(Boolean)).map((column) => labels[column]);
  if (idle.length > 0) notes.push(`Did not use the cluster's column${idle.length > 1 ? "s" : ""} ${quotedList(idle)}.`);
  return { cluster, ceilings, notes };
}
