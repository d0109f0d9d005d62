// Text for people: safe to print, and in colour only where that is wanted.

/** Control characters, and the marks that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** A user's text with whatever could steer a terminal written as an escape. */
export const safe = (text: string): string =>
  text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

export const safeLines = (text: string): string => text.split("\n").map(safe).join("\n");

/** A safe name, cut to fit a column. */
export function shortName(name: string, length = 28): string {
  const characters = Array.from(safe(name.slice(0, 2 * length + 2)));
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

export function warn(text: string): void {
  process.stderr.write(`${safe(text)}\n`);
}

function styled(code: number, text: string): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY && TERM !== "dumb";
  return wanted && !NO_COLOR ? `\x1b[${code}m${text}\x1b[0m` : text;
}

export const bold = (text: string): string => styled(1, text);
export const dim = (text: string): string => styled(2, text);
export const red = (text: string): string => styled(31, text);
export const green = (text: string): string => styled(32, text);
export const yellow = (text: string): string => styled(33, text);

/** Six significant digits, or all the whole ones. `Intl` is avoided because loading it slows the start. */
export function formatNumber(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-4) return Number(value.toPrecision(6)).toExponential();
  const rounded = Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6));
  return String(rounded).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** As `formatNumber`, but never more than the value, so that a lower bound stays true as printed. */
export function formatBound(value: number): string {
  if (value >= 1e5) return formatNumber(Math.floor(value));
  const nearest = Number(value.toPrecision(6));
  return formatNumber(nearest <= value ? nearest : nearest - 10 ** (Math.floor(Math.log10(value)) - 5));
}

/** A fraction as a percentage, to three significant digits. */
export function formatPercent(fraction: number): string {
  const percent = Number((100 * fraction).toPrecision(3));
  // Rounding must not turn "very likely" into "certain".
  if (percent === 100 && fraction < 1) return ">99.9%";
  return `${percent !== 0 && Math.abs(percent) < 1e-4 ? percent.toExponential(1) : formatNumber(percent)}%`;
}

/** As `formatPercent`, but never less than the fraction: "within 19.4%" is not proved by a gap of 19.44%. */
export function formatPercentUp(fraction: number): string {
  const digits = fraction < 1e-6 ? 2 : 3;
  const nearest = Number(fraction.toPrecision(digits));
  return formatPercent(nearest >= fraction ? nearest : nearest + 10 ** (Math.floor(Math.log10(fraction)) + 1 - digits));
}

export const count = (number: number, noun: string): string =>
  `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;
// eslint-disable-next-line no-control-regex
const INVISIBLE = /\x1b\[\d+m|[\u0300-\u036f]/g;
const widthOf = (text: string): number => text.replace(INVISIBLE, "").replace(WIDE, "  ").length;

/** Indented lines with the cells in columns. Those in `rightAligned` suit numbers. */
export function alignColumns(rows: readonly (readonly string[])[], rightAligned: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths.at(column) ?? 0, widthOf(cell))));
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - widthOf(cell));
    return rightAligned.includes(column) ? padding + cell : cell + padding;
  };
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}
