import { FileError } from "../file-error.js";
import { type Row, cellAt } from "../formats/grid.js";

function textAt(row: Row, column: number): string {
  const cell = cellAt(row, column);
  if (typeof cell === "string") return cell;
  if (Math.abs(cell) <= Number.MAX_SAFE_INTEGER) return String(cell);
  throw new FileError("the job's name is a number too long to be read exactly; store it as text", { row: row.number });
}

/** The cells of some columns with `/` between them, or blank if they all are. */
export function joinedText(row: Row, columns: readonly number[]): string {
  if (columns.length === 1) return textAt(row, columns[0]);
  const parts = columns.map((column) => textAt(row, column));
  return parts.some((part) => part !== "") ? parts.join("/") : "";
}

export const nameless = (row: number): FileError => new FileError("the job has no name", { row });

/** Gives names that differ only in Unicode normalisation one spelling: the first that is met. */
export class Spellings {
  private readonly firsts = new Map<string, string>();

  of(name: string): string {
    if (!/[^\0-\x7f]/.test(name)) return name;
    const composed = name.normalize();
    // A substring keeps alive the whole text that it was cut from; a copy lets that piece of the file go.
    const first = this.firsts.get(composed) ?? name.split("").join("");
    if (!this.firsts.has(composed)) this.firsts.set(first.normalize(), first);
    return first;
  }
}
