// How people write numbers. "1,234" is 1234 or 1.234, so a column is read as a whole: any one value that can only be
// read one way settles the rest.
import { FileError, quoted } from "../file-error.js";
import type { Cell } from "../formats/grid.js";

type Mark = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISSING = /^(?:|#?n\/a|n\.a\.|na|null|none|[-–—])$/i;
const NOT_FINITE = /^[+-]?(?:inf|infinity|∞|nan)$/i;
/** Digits in threes, or in the Indian twos, and then a fraction. */
const grouped = (group: string, mark: string): RegExp =>
  new RegExp(`^[+-]?[1-9]\\d{0,2}(?:([${group}\\s'’])\\d{2,3}(?=\\1))*[${group}\\s'’]\\d{3}(?:[${mark}]\\d*)?$`);
const GROUPED = { point: grouped(",", "."), comma: grouped(".", ",") };

/** The value of `text` if `mark` is the decimal mark, or NaN. */
function valueWith(mark: Mark, text: string): number {
  if (text.length > 400) return NaN;
  if (GROUPED[mark].test(text)) text = text.replace(mark === "point" ? /[,\s'’]/g : /[.\s'’]/g, "");
  if (mark === "comma") {
    if (text.includes(".")) return NaN;
    text = text.replace(",", ".");
  }
  return PLAIN.test(text) ? Number(text) : NaN;
}

export const isMissing = (cell: Cell): boolean => typeof cell === "string" && MISSING.test(cell);

export const isWrittenWith = (mark: Mark, text: string): boolean => !Number.isNaN(valueWith(mark, text));

/** True also of numbers that are no valid rate, so that they are reported and not passed over. */
export function isNumeric(cell: Cell): boolean {
  if (typeof cell === "number") return true;
  const text = cell.replace("−", "-");
  return isWrittenWith("point", text) || isWrittenWith("comma", text) || NOT_FINITE.test(text);
}

interface MeasureOptions {
  /** What a value is called in messages, such as `rate`. */
  readonly what: string;
  readonly decimal?: Mark;
  /** The table's. With semicolons, "1.234" may be grouped. */
  readonly delimiter?: string;
}

/** Gathers a column of amounts of at least 0, one row at a time. A missing one is NaN. */
export class MeasureColumn {
  private values = new Float64Array(1024);
  /** For a value that can be read two ways: 1 + whether it is the comma that makes it a thousandth of `values`. */
  private doubts = new Uint8Array(1024);
  private length = 0;
  private firstDoubt?: { text: string; row: number };
  private readonly evidence: Partial<Record<Mark, { text: string; row: number }>> = {};

  private readonly what: string;
  private readonly given: Mark | undefined;
  private readonly pointIsUsual: boolean;
  /** Which unit the values were brought to. */
  readonly notes: string[] = [];

  constructor({ what, decimal, delimiter }: MeasureOptions) {
    [this.what, this.given, this.pointIsUsual] = [what, decimal, delimiter !== ";"];
  }

  add(cell: Cell, row: number): void {
    if (this.length === this.values.length) this.grow();
    if (isMissing(cell)) {
      this.values[this.length++] = NaN;
      return;
    }
    const value = typeof cell === "number" ? cell : this.read(cell.replace("−", "-"), row);
    if (Number.isNaN(value)) throw new FileError(`the ${this.what} ${quoted(cell)} is not a number`, { row });
    if (!Number.isFinite(value)) throw new FileError(`the ${this.what} ${quoted(cell)} is infinite`, { row });
    if (value < 0) throw new FileError(`the ${this.what} ${quoted(cell)} is negative`, { row });
    this.values[this.length++] = Math.abs(value);
  }

  finish(): Float64Array {
    const rates = this.values.slice(0, this.length);
    const mark = this.evidence.comma ? "comma" : "point";
    if (this.firstDoubt && !this.evidence[mark]) {
      const { text, row } = this.firstDoubt;
      const readings = `${text.replace(/[.,]/, "")} or ${text.replace(",", ".")}`;
      throw new FileError(`the ${this.what} ${quoted(text)} is ambiguous: it may be ${readings}`, {
        row,
        option: "decimal",
      });
    }
    const fractional = mark === "comma" ? 2 : 1;
    for (let index = 0; index < rates.length; index++) if (this.doubts[index] === fractional) rates[index] /= 1000;
    return rates;
  }

  private read(text: string, row: number): number {
    // The common case, kept quick: a number that JavaScript reads, and that is not of the form 1.234.
    if (this.given !== "comma" && text.at(-4) !== "." && PLAIN.test(text)) {
      if (!this.evidence.point && text.includes(".")) this.witness("point", text, row);
      return Number(text);
    }
    if (NOT_FINITE.test(text)) return /nan/i.test(text) ? NaN : Infinity;
    const [withPoint, withComma] = [valueWith("point", text), valueWith("comma", text)];
    if (this.given) {
      const value = this.given === "point" ? withPoint : withComma;
      if (!Number.isNaN(value) || !isNumeric(text)) return value;
      throw new FileError(`the ${this.what} ${quoted(text)} is not written with a decimal ${this.given}`, { row });
    }
    if (Object.is(withPoint, withComma)) return withPoint;
    if (Number.isNaN(withPoint) || Number.isNaN(withComma)) {
      this.witness(Number.isNaN(withPoint) ? "comma" : "point", text, row);
      return Number.isNaN(withPoint) ? withComma : withPoint;
    }
    const hasComma = text.includes(",");
    this.doubts[this.length] = hasComma ? 2 : 1;
    if (hasComma || !this.pointIsUsual) this.firstDoubt ??= { text, row };
    return hasComma ? withPoint : withComma;
  }

  private witness(mark: Mark, text: string, row: number): void {
    this.evidence[mark] ??= { text, row };
    const otherMark = mark === "point" ? "comma" : "point";
    const other = this.evidence[otherMark];
    if (!other) return;
    const clash = `${quoted(other.text)} in row ${other.row} has a decimal ${otherMark}`;
    throw new FileError(`the ${this.what} ${quoted(text)} is written for a decimal ${mark}, but ${clash}`, { row });
  }

  private grow(): void {
    const [values, doubts] = [new Float64Array(2 * this.length), new Uint8Array(2 * this.length)];
    values.set(this.values);
    doubts.set(this.doubts);
    [this.values, this.doubts] = [values, doubts];
  }
}
