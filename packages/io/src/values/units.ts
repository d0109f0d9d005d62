// What may follow a number. Some units mean several things, as `m` does, so a column's units are settled together.
import { type Meaning, mentions } from "../columns/headings.js";
import { FileError, quoted } from "../file-error.js";
import type { Cell } from "../formats/grid.js";
import { millisecondsPer, secondsIn } from "./duration.js";
import { LONGEST_NUMBER, isNumeric } from "./numbers.js";

/** What a column's values are brought to. */
export type BaseUnit = "seconds" | "bytes" | "bits" | "cores" | "fractions" | "counts";

/** A value in the base unit is the number `times` this `over` that. Dividing keeps 350 ms at exactly 0.35. */
export interface Conversion {
  readonly times: number;
  readonly over: number;
}

type Readings = Partial<Record<BaseUnit, Conversion>>;

/** A number and its unit. A length of time in several parts comes as its seconds. */
export interface Quantity {
  readonly number: Cell;
  readonly unit: string;
}

const by = (times: number, over = 1): Conversion => ({ times, over });
const powerOf = (prefix: string): number => (prefix === "" ? 0 : "kmgtpe".indexOf(prefix.toLowerCase()) + 1);

/** The unit of `12:05`, which is minutes and seconds only if the column shows as much. */
const TWO_PART_CLOCK = "mm:ss";
const PER_TIME = /(?: ?\/ ?| per )(s|sec|second|m|min|minute|h|hr|hour|d|day)$/i;
const THINGS = /^([kKM]?) ?(?:req|request|op|msg|message|event|call|hit|row|doc|token|quer(?:y|ie)|rps|qps|tps)s?$/;

/** All that `unit` may mean; nothing if it is no unit. */
function readingsOf(unit: string): Readings {
  if (unit === "%") return { fractions: by(1, 100) };
  if (unit === "m") return { seconds: by(60), cores: by(1, 1000) };
  if (unit === "u" || unit === "n") return { cores: by(1, unit === "u" ? 1e6 : 1e9) };
  if (unit === "B") return { bytes: by(1), counts: by(1e9) };
  if (unit === TWO_PART_CLOCK) return { seconds: by(1) };
  if (/^(?:cores?|v?cpus?)$/i.test(unit)) return { cores: by(1) };
  if (/^[kKMGTPgt]$/.test(unit)) return { counts: by(1000 ** powerOf(unit)), bytes: by(1024 ** powerOf(unit)) };
  const bits = /^([kKMGT]?)(?:bits?|bps)$/.exec(unit);
  if (bits) return { bits: by(1000 ** powerOf(bits[1])) };
  const bytes = /^(?:([kmgtpe])(?:i|i?b)|b|bytes?)$/i.exec(unit);
  if (bytes) return { bytes: by(1024 ** powerOf(bytes.at(1) ?? "")) };
  const milliseconds = millisecondsPer(unit);
  if (milliseconds)
    return { seconds: milliseconds < 1000 ? by(1, Math.round(1000 / milliseconds)) : by(milliseconds / 1000) };
  const things = THINGS.exec(unit);
  return things ? { counts: by(1000 ** powerOf(things[1])) } : {};
}

/** `Gb/s` is the speed of a link, in bits. */
const withoutPeriod = (unit: string): string => unit.replace(/^([KMGT])b\/s$/, "$1bit").replace(PER_TIME, "");
const basesOf = (unit: string): BaseUnit[] => Object.keys(readingsOf(withoutPeriod(unit))) as BaseUnit[];

export const isUnit = (text: string): boolean =>
  text !== "" && (withoutPeriod(text) === "" || basesOf(text).length > 0);

/** Undefined unless `text` is a number with a unit. */
export function quantityIn(text: string): Quantity | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const parts = /^(.*[\d.])\s?([^\d.]+)$/.exec(text);
  if (parts && isUnit(parts[2]) && isNumeric(parts[1])) return { number: parts[1], unit: parts[2] };
  const seconds = secondsIn(text);
  return Number.isNaN(seconds) ? undefined : { number: seconds, unit: /^\d+:\d+$/.test(text) ? TWO_PART_CLOCK : "s" };
}

/** A number, with a unit or without. */
export const isAmount = (cell: Cell): boolean => isNumeric(cell) || quantityIn(String(cell)) !== undefined;

/** The first value of a column that has this unit. A bare number's unit is "". */
export interface UnitUse {
  readonly unit: string;
  readonly text: string;
  readonly row: number;
}

const NOTES: Record<BaseUnit, string> = {
  seconds: "in seconds",
  bytes: "in bytes, with 1024 for each step such as kb or Mi",
  bits: "in bits, with 1000 for each step",
  cores: "in cores, with 1000m for 1",
  fractions: "as fractions, with 100% for 1",
  counts: "as counts, with 1k for 1000",
};

/** The words of a heading that point to a unit, the most telling first. */
const HINTS: readonly (readonly [Meaning, BaseUnit])[] = [
  ["seconds", "seconds"],
  ["time", "seconds"],
  ["cores", "cores"],
  ["bytes", "bytes"],
  ["count", "counts"],
];

/** Of several units that fit every value, the one that the heading or custom points to. */
function likeliest(bases: readonly BaseUnit[], uses: readonly UnitUse[], heading: string): BaseUnit | undefined {
  if (bases.length === 1) return bases[0];
  const hinted = HINTS.find(([meaning, base]) => bases.includes(base) && mentions(heading, meaning));
  const areCounts = uses.every(({ unit }) => /^[kKM]$/.test(withoutPeriod(unit)));
  return hinted?.[1] ?? (areCounts ? "counts" : undefined);
}

/** Whether a bare number among values with units can only be in the base unit. */
function allowsBare(base: BaseUnit, heading: string): boolean {
  if (base === "seconds") return /(?<!milli|micro|nano|m)sec|[(_[]s\b/i.test(heading);
  if (base === "cores") return !/milli|[(_[]m\b/i.test(heading);
  return base === "counts" || (base === "bytes" && !/(?<![a-z])[kmgt]i?b\b/i.test(heading));
}

/**
 * The one unit that a column is read in, and how each of `uses` is brought to it. At least one must have a unit.
 *
 * @throws FileError if they have no unit in common, or could be read in two ways.
 */
export function commonUnit(
  uses: readonly UnitUse[],
  { what, heading }: { readonly what: string; readonly heading: string },
): { base: BaseUnit; conversions: Conversion[]; note: string } {
  const fault = ({ text, row }: UnitUse, cause: string): FileError =>
    new FileError(`the ${what} ${quoted(text)} ${cause}`, { row });
  const marked = uses.filter(({ unit }) => unit !== "");
  const [first] = marked;
  const periodOf = ({ unit }: UnitUse): number | undefined => millisecondsPer(PER_TIME.exec(unit)?.[1] ?? "");
  const isMixed = new Set(marked.map((use) => periodOf(use) ?? 1000)).size > 1;
  let bases = Object.keys(NOTES) as BaseUnit[];
  for (const use of marked) {
    const fitting = withoutPeriod(use.unit) === "" ? ["counts"] : basesOf(use.unit);
    bases = bases.filter((base) => fitting.includes(base));
    const other = use === first ? (marked.find(periodOf) ?? first) : first;
    if (bases.length === 0 || (isMixed && !periodOf(use)))
      throw fault(use, `has no unit in common with ${quoted(other.text)} in row ${other.row}`);
  }
  const base = likeliest(bases, marked, heading);
  if (!base) throw fault(first, `is ambiguous: it may be in ${bases.join(" or ")}; name the unit in the heading`);

  const has = (pattern: RegExp): UnitUse | undefined => uses.find(({ unit }) => pattern.test(unit));
  const [bare, clock, letter] = [has(/^$/), has(/^mm:ss$/), has(/^[kKMGTP]$/)];
  if (bare && (isMixed || !allowsBare(base, heading)))
    throw fault(bare, `has no unit, though ${quoted(first.text)} has`);
  if (clock && !marked.some(({ unit, text }) => unit === "s" && text.includes(":")))
    throw fault(clock, "is ambiguous: it may be hours and minutes, or minutes and seconds");
  // Kubernetes means 10⁶ by M beside Mi, and `df` means 2²⁰ by it.
  if (letter && has(/^[KMGTP]i$/)) throw fault(letter, "is ambiguous: its steps may be of 1000 or of 1024");
  const conversions = uses.map((use) => {
    const { times, over } = readingsOf(withoutPeriod(use.unit))[base] ?? by(1);
    return by(times, isMixed ? (over * (periodOf(use) ?? NaN)) / 1000 : over);
  });
  const note = `Read each ${what}, such as ${quoted(first.text)}, ${NOTES[base]}${isMixed ? ", for each second" : ""}.`;
  return { base, conversions, note };
}
