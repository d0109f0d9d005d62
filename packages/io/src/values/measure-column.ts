// "1,234" is 1234 or 1.234, and "5m" is minutes or thousandths of a core. So a column is read as a whole: any one value
// that can only be read one way settles the rest.
import { FileError, quoted } from "../file-error.js";
import type { Cell } from "../formats/grid.js";
import { type Mark, isMissing, isNumeric, simpleValue, valueWith } from "./numbers.js";
import { type BaseUnit, type UnitUse, commonUnit, quantityIn } from "./units.js";

interface MeasureOptions {
  /** What a value is called in messages, such as `rate`. */
  readonly what: string;
  /** It may settle a unit. Default: `what`. */
  readonly heading?: string;
  readonly decimal?: Mark;
  /** The table's. With semicolons, "1.234" may be grouped. */
  readonly delimiter?: string;
}

interface Witness {
  readonly text: string;
  readonly row: number;
}

/** The decimal mark under which a value is a thousandth of what is stored for it. */
const DOUBTS = { point: 1, comma: 2 };
const MOST_UNITS = 255;

/** Gathers a column of amounts of at least 0, one row at a time. A missing one is NaN. */
export class MeasureColumn {
  /** After `finish`: what the values were brought to, unless they are plain numbers. */
  unit?: Exclude<BaseUnit, "counts">;
  /** After `finish`: the same, for the user. */
  readonly notes: string[] = [];

  private values = new Float64Array(64);
  private doubts = new Uint8Array(64);
  /** For each value, 1 + its index in `uses`, or 0 if it is bare. */
  private units = new Uint8Array(64);
  private length = 0;
  private readonly uses: UnitUse[] = [];
  /** Zero is zero in any unit, so it does not count. */
  private firstBare?: UnitUse;
  private firstDoubt?: Witness;
  private readonly evidence: Partial<Record<Mark, Witness>> = {};

  constructor(private readonly options: MeasureOptions) {}

  /** @returns Whether the cell held a value. */
  add(cell: Cell, row: number): boolean {
    if (this.length === this.values.length) this.grow();
    let value = typeof cell === "number" ? cell : this.readSimple(cell, row);
    if (!(value >= 0 && value < Infinity)) value = isMissing(cell) ? NaN : this.readAny(cell, row);
    if (!this.firstBare && value > 0 && this.units[this.length] === 0)
      this.firstBare = { unit: "", text: String(cell), row };
    this.values[this.length++] = Math.abs(value);
    return !Number.isNaN(value);
  }

  /** Adds plain digits from within a text, unless they might tell something new of the column. Returns whether it did. */
  addSimple(text: string, start: number, end: number): boolean {
    const value = simpleValue(text, start, end);
    if (Number.isNaN(value) || !this.firstBare || this.options.decimal === "comma") return false;
    if (!this.evidence.point && text.slice(start, end).includes(".")) return false;
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
    return true;
  }

  finish(): Float64Array {
    const values = this.values.slice(0, this.length);
    const mark = this.evidence.comma ? "comma" : "point";
    if (this.firstDoubt && !this.evidence[mark]) {
      const { text, row } = this.firstDoubt;
      const readings = `${text.replace(/[.,]/, "")} or ${text.replace(",", ".")}`;
      throw this.fault(text, `is ambiguous: it may be ${readings}`, row, "decimal");
    }
    const fractional = DOUBTS[mark];
    for (let at = this.doubts.indexOf(fractional); at >= 0; at = this.doubts.indexOf(fractional, at + 1))
      values[at] /= 1000;
    if (this.uses.length > 0) this.convert(values);
    return values;
  }

  private convert(values: Float64Array): void {
    const { what, heading = what } = this.options;
    const uses = this.firstBare ? [...this.uses, this.firstBare] : this.uses;
    const { base, conversions, note } = commonUnit(uses, { what, heading });
    for (let index = 0; index < values.length; index++) {
      if (this.units[index] === 0) continue;
      const { times, over } = conversions[this.units[index] - 1];
      values[index] = (values[index] * times) / over;
    }
    if (values.includes(Infinity)) throw new FileError(`a ${what} is infinite in ${base}`);
    if (base !== "counts") this.unit = base;
    this.notes.push(note);
  }

  /** The common case, kept quick: plain digits that are not of the form 1.234. NaN for any other. */
  private readSimple(text: string, row: number): number {
    if (this.options.decimal === "comma") return NaN;
    const value = simpleValue(text);
    if (this.evidence.point || Number.isNaN(value) || !text.includes(".")) return value;
    if (text.at(-4) === ".") return NaN;
    this.witness("point", text, row);
    return value;
  }

  private readAny(cell: Cell, row: number): number {
    const quantity = isNumeric(cell) ? undefined : quantityIn(String(cell));
    const number = quantity?.number ?? cell;
    const value = typeof number === "number" ? number : this.readNumber(number, row);
    if (Number.isNaN(value)) throw this.fault(cell, "is not a number", row);
    if (!Number.isFinite(value)) throw this.fault(cell, "is infinite", row);
    if (value < 0) throw this.fault(cell, "is negative", row);
    if (quantity) {
      const known = this.uses.findIndex(({ unit }) => unit === quantity.unit);
      if (known < 0 && this.uses.length === MOST_UNITS) throw this.fault(cell, "has one unit too many", row);
      this.units[this.length] =
        known < 0 ? this.uses.push({ unit: quantity.unit, text: String(cell), row }) : known + 1;
    }
    return value;
  }

  private readNumber(text: string, row: number): number {
    const { decimal, delimiter } = this.options;
    if (decimal) {
      const value = valueWith(decimal, text);
      if (!Number.isNaN(value) || !isNumeric(text)) return value;
      throw this.fault(text, `is not written with a decimal ${decimal}`, row);
    }
    const [withPoint, withComma] = [valueWith("point", text), valueWith("comma", text)];
    if (Object.is(withPoint, withComma)) return withPoint;
    if (Number.isNaN(withPoint) || Number.isNaN(withComma)) {
      this.witness(Number.isNaN(withPoint) ? "comma" : "point", text, row);
      return Number.isNaN(withPoint) ? withComma : withPoint;
    }
    const hasComma = text.includes(",");
    this.doubts[this.length] = hasComma ? DOUBTS.comma : DOUBTS.point;
    if (hasComma || delimiter === ";") this.firstDoubt ??= { text, row };
    return hasComma ? withPoint : withComma;
  }

  private witness(mark: Mark, text: string, row: number): void {
    this.evidence[mark] ??= { text, row };
    const otherMark = mark === "point" ? "comma" : "point";
    const other = this.evidence[otherMark];
    if (!other) return;
    const clash = `${quoted(other.text)} in row ${other.row} has a decimal ${otherMark}`;
    throw this.fault(text, `is written for a decimal ${mark}, but ${clash}`, row);
  }

  private fault(cell: Cell, cause: string, row: number, option?: string): FileError {
    return new FileError(`the ${this.options.what} ${quoted(cell)} ${cause}`, { row, option });
  }

  private grow(): void {
    const room = 4 * this.length;
    const [values, doubts, units] = [new Float64Array(room), new Uint8Array(room), new Uint8Array(room)];
    values.set(this.values);
    doubts.set(this.doubts);
    units.set(this.units);
    [this.values, this.doubts, this.units] = [values, doubts, units];
  }
}
