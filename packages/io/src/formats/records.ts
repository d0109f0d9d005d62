import { FileError, quoted } from "../file-error.js";
import type { Cell, Row } from "./grid.js";

const MOST_KEYS = 1000;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function cellOf(value: unknown): Cell {
  if (typeof value === "string") return value.trim();
  if (typeof value === "number") return value;
  return value === null || value === undefined ? "" : JSON.stringify(value);
}

/** Turns records into rows. `header` grows as new keys appear; a nested key is named `outer.inner`. */
export class Records {
  readonly header: string[] = [];
  private readonly columns = new Map<string, number>();

  rowOf(record: unknown, number: number): Row {
    if (!isRecord(record))
      throw new FileError(`${quoted(cellOf(record))} is not a record as the first is`, { row: number });
    const cells: Cell[] = [];
    this.fill(cells, record, "");
    return { number, cells };
  }

  private fill(cells: Cell[], record: Record<string, unknown>, prefix: string): void {
    for (const key in record) {
      const value = record[key];
      if (isRecord(value)) {
        this.fill(cells, value, `${prefix}${key}.`);
        continue;
      }
      const column = this.columns.get(prefix + key) ?? this.addColumn(prefix + key);
      while (cells.length < column) cells.push("");
      cells[column] = cellOf(value);
    }
  }

  private addColumn(name: string): number {
    if (this.header.length === MOST_KEYS)
      throw new FileError(`the records have more than the limit of ${MOST_KEYS} keys`);
    this.columns.set(name, this.header.length);
    return this.header.push(name.trim()) - 1;
  }
}
