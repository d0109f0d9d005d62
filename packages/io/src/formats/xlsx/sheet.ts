import { FileError } from "../../file-error.js";
import { MOST_SHEET_ROWS, withCommas } from "../../limits.js";
import { type Cell, type CellMark, type Row, widthOf } from "../grid.js";
import type { Attributes, XmlVisitor } from "../xml/walk.js";
import { unreadable } from "./archive.js";
import { dateText } from "./dates.js";
import { StringReader, type Workbook, isTrue, unescaped } from "./workbook.js";

/** Blank cells are filled in up to the last that is in use. */
const MOST_CELLS = 5e7;
/** A formula over a stretch of one column, such as `SUM(B2:B9)` or `SUBTOTAL(109,Loads[rate])`. */
const SUMMARY =
  /^(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|MIN|MAX|COUNTA?)\((?:\d+,)?(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^[\]@]+\])\)$/i;

interface SheetRow extends Row {
  readonly cells: Cell[];
  marks?: Map<number, CellMark>;
}

/** A reference such as `B7`: its column from 0, and its row from 1. */
function placeOf(reference: string): { column: number; row: number } {
  let [column, place] = [0, 0];
  for (; reference.charCodeAt(place) > 64; place++) column = 26 * column + (reference.charCodeAt(place) & 31);
  return { column: column - 1, row: Number(reference.slice(place)) };
}

/** Gathers a sheet's rows as its XML goes by. */
export class SheetReader implements XmlVisitor {
  /** Rows with content that its owner does not see. */
  hiddenRows = 0;
  /** Stretches of columns, counted from 0. */
  readonly hiddenColumns: { first: number; last: number }[] = [];
  private readonly rows = new Map<number, SheetRow>();
  private readonly inlineString = new StringReader();
  /** Cells whose formula is saved with the value 0, as a script saves one that it cannot work out. */
  private readonly zeros: { row: SheetRow; column: number; formula: string }[] = [];
  private hasWorkedFormula = false;
  private readonly extent = { rows: 0, columns: 0 };
  private mergedCells = 0;
  private row = { number: 0, isHidden: false };
  private column = -1;
  private cell: { type?: string; style: number; value: string; formula?: string } = { style: 0, value: "" };
  private element = "";

  constructor(private readonly workbook: Workbook) {}

  open(element: string, attribute: Attributes): void {
    this.element = element;
    this.inlineString.enter(element, true);
    if (element === "row") {
      this.row = { number: Number(attribute("r") ?? this.row.number + 1), isHidden: isTrue(attribute("hidden")) };
      this.column = -1;
    } else if (element === "c") {
      const reference = attribute("r");
      this.column = reference === undefined ? this.column + 1 : placeOf(reference).column;
      this.cell = { type: attribute("t"), style: Number(attribute("s") ?? 0), value: "" };
    } else if (element === "f") this.cell.formula = "";
    else if (element === "col" && isTrue(attribute("hidden")))
      this.hiddenColumns.push({ first: Number(attribute("min")) - 1, last: Number(attribute("max")) - 1 });
    else if (element === "mergeCell") this.fillDown(attribute("ref") ?? "");
  }

  text(text: string): void {
    if (this.element === "v") this.cell.value += text;
    else if (this.element === "f") this.cell.formula = `${this.cell.formula ?? ""}${text}`;
    else this.inlineString.add(text);
  }

  close(element: string): void {
    this.element = "";
    this.inlineString.enter(element, false);
    if (element === "c") this.addCell();
  }

  finish(): Row[] {
    if (this.workbook.awaitsCalculation && !this.hasWorkedFormula)
      for (const { row, column, formula } of this.zeros) this.put(row, column, `=${formula}`, "unsaved");
    return [...this.rows.values()].filter(({ cells }) => widthOf(cells) > 0).sort((a, b) => a.number - b.number);
  }

  private valueOfCell(): Cell {
    const { type, style, value } = this.cell;
    if (type === "inlineStr") return this.inlineString.take();
    if (type === "e" || value.trim() === "") return "";
    if (type === "b") return String(isTrue(value));
    if (type === "str" || type === "d") return unescaped(value);
    const number = Number(value);
    if (type === "s") {
      if (number in this.workbook.strings) return this.workbook.strings[number];
      throw unreadable("a cell refers to a string that is not there");
    }
    if (Number.isNaN(number)) return unescaped(value);
    const dateStyle = this.workbook.dateStyles.at(style);
    return dateStyle ? dateText(number, dateStyle, this.workbook.from1904) : number;
  }

  private addCell(): void {
    const { column } = this;
    const { formula, type, value: saved } = this.cell;
    const value = this.valueOfCell();
    const isUnsaved = formula !== undefined && saved === "" && value === "" && type !== "str";
    if (value === "" && !isUnsaved) return;
    if (this.row.isHidden && !this.rows.has(this.row.number)) this.hiddenRows++;
    const row = this.rowAt(this.row.number);
    const summary = SUMMARY.exec(formula ?? "");
    if (summary && (summary.at(1) === undefined || placeOf(summary[1]).column === column))
      this.put(row, column, value, "summary");
    else if (isUnsaved) this.put(row, column, `=${formula}`, "unsaved");
    else {
      this.put(row, column, value);
      if (formula !== undefined && saved === "0") this.zeros.push({ row, column, formula });
      else if (formula !== undefined) this.hasWorkedFormula = true;
    }
  }

  /** A cell that is merged over several rows belongs to each of them. One merged across is a title, and stays single. */
  private fillDown(range: string): void {
    const [first, last = first] = range.split(":").map(placeOf);
    const value = this.rows.get(first.row)?.cells[first.column] ?? "";
    if (value === "" || !(last.row > first.row)) return;
    if ((this.mergedCells += last.row - first.row) > MOST_CELLS) throw unreadable("its merged cells overlap");
    for (let number = first.row + 1; number <= last.row; number++) {
      const row = this.rows.get(number);
      if (row) this.put(row, first.column, value, "merged");
    }
  }

  private rowAt(number: number): SheetRow {
    const row = this.rows.get(number) ?? { number, cells: [] };
    this.rows.set(number, row);
    return row;
  }

  private put(row: SheetRow, column: number, value: Cell, mark?: CellMark): void {
    const { extent } = this;
    if (!(Number.isInteger(row.number) && row.number > 0 && column >= 0)) throw unreadable("a cell has no valid place");
    extent.rows = Math.max(extent.rows, row.number);
    extent.columns = Math.max(extent.columns, column + 1);
    if (extent.rows > MOST_SHEET_ROWS || extent.rows * extent.columns > MOST_CELLS) {
      const limits = `${withCommas(MOST_SHEET_ROWS)} rows or ${withCommas(MOST_CELLS)} cells`;
      throw new FileError(
        `a sheet spans ${extent.rows} rows by ${extent.columns} columns, past the limit of ${limits}`,
      );
    }
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = value;
    if (mark) (row.marks ??= new Map()).set(column, mark);
  }
}
