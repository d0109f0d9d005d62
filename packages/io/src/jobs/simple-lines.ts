// Most lines of a long table are a bare name and plain digits. Read in place, they take half the time of rows. Any
// line that might need a check or a note is left to the general reader, with the rest of its chunk.
import { isBare } from "../formats/text/delimited.js";
import type { Table } from "../table/open-table.js";
import type { MeasureColumn } from "../values/measure-column.js";

/** From now on, such lines of the table go to `rates` and `onName`, and not into its batches. */
export function takeSimpleLines(
  { shortcut, delimiter, header, labels }: Table,
  columns: { readonly name: number; readonly rate: number },
  rates: MeasureColumn,
  onName: (name: string, row: number) => void,
): void {
  const { name, rate } = columns;
  const last = labels.length - 1;
  // A repeat of the header is told by its rate, which is no number.
  if (!shortcut || !delimiter || name === rate || rate > last || /^[\d.]+$/.test(header?.[rate] ?? "")) return;
  const starts = new Int32Array(last + 2);
  shortcut.take = (text, firstRow) => {
    const find = (mark: string, from: number): number => (text.indexOf(mark, from) + 1 || text.length + 1) - 1;
    let [lines, start, cut] = [0, 0, find(delimiter, 0)];
    for (; start < text.length; lines++) {
      const end = find("\n", start);
      let column = 0;
      starts[0] = start;
      for (; cut < end && column < last; cut = find(delimiter, cut + 1)) starts[++column] = cut + 1;
      if (column < last || cut < end) break;
      starts[last + 1] = end + 1;
      const from = starts[name];
      const to = starts[name + 1] - 1;
      if (from === to || !isBare(text.charCodeAt(from), text.charCodeAt(to - 1))) break;
      if (!rates.addSimple(text, starts[rate], starts[rate + 1] - 1)) break;
      onName(text.slice(from, to), firstRow + lines);
      start = end + 1;
    }
    return { lines, end: start };
  };
}
