// How people write numbers, and how they write that there is none.
import type { Cell } from "../formats/grid.js";

export type Mark = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISSING = /^(?:|#?n\/a|n\.a\.|na|nan|null|nil|none|undefined|\\N|<(?:na|nil|none|null|unknown)>|--|[-–—])$/i;
const INFINITE = /^[+-]?(?:inf|infinity|∞)$/i;
/** Digits in threes, or in the Indian twos, and then a fraction. */
const grouped = (group: string, mark: string): RegExp =>
  new RegExp(`^[+-]?[1-9]\\d{0,2}(?:([${group}\\s'’])\\d{2,3}(?=\\1))*[${group}\\s'’]\\d{3}(?:[${mark}]\\d*)?$`);
const GROUPED = { point: grouped(",", "."), comma: grouped(".", ",") };

export const LONGEST_NUMBER = 400;

/** The value of `text` if `mark` is the decimal mark, or NaN. */
export function valueWith(mark: Mark, text: string): number {
  if (text.length > LONGEST_NUMBER) return NaN;
  text = text.replace("−", "-");
  if (INFINITE.test(text)) return Infinity;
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
export const isNumeric = (cell: Cell): boolean =>
  typeof cell === "number" || isWrittenWith("point", cell) || isWrittenWith("comma", cell);

/** A cell's value where a guess at the decimal mark will do, or NaN. */
export function roughValue(cell: Cell): number {
  if (typeof cell === "number") return cell;
  return valueWith(isWrittenWith("point", cell) ? "point" : "comma", cell);
}

const [ZERO, POINT] = [48, 46];
/** Up to 15 digits and these powers of ten are exact in a double, so their quotient is rounded as `Number` rounds. */
const MOST_EXACT_DIGITS = 15;
export const POWERS_OF_TEN = Array.from({ length: MOST_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The value of a few digits with at most one point between them, or NaN. It is several times quicker than `Number`. */
export function simpleValue(text: string, start = 0, end = text.length): number {
  if (end === start || end - start > MOST_EXACT_DIGITS) return NaN;
  let digits = 0;
  let decimals = 0;
  for (let place = start; place < end; place++) {
    const code = text.charCodeAt(place);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && decimals === 0 && place < end - 1) decimals = end - 1 - place;
    else return NaN;
  }
  return digits / POWERS_OF_TEN[decimals];
}
