// A bound or a rule's least cost is rounded down and a gap or a risk up, so that what is printed is still true.

type Rounding = "halfExpand" | "floor" | "ceil";

/** Longer names are cut, which keeps the page's size bounded. */
const LONGEST_NAME = 120;

function numberFormat(options: Intl.NumberFormatOptions): (value: number) => string {
  const plain = new Intl.NumberFormat("en-US", options);
  const scientific = new Intl.NumberFormat("en-US", { ...options, notation: "scientific" });
  return (value) =>
    value !== 0 && Math.abs(value) < 1e-6 ? scientific.format(value).toLowerCase() : plain.format(value);
}

/** Six digits, or as many as the whole part has. */
function loadFormat(roundingMode: Rounding): (value: number) => string {
  const small = numberFormat({ maximumSignificantDigits: 6, roundingMode });
  const large = numberFormat({ maximumFractionDigits: 0, roundingMode });
  return (value) => (value < 1e6 ? small(value) : large(value));
}

export const formatLoad = loadFormat("halfExpand");
export const formatBound = loadFormat("floor");
export const formatPercent = numberFormat({ style: "percent", maximumSignificantDigits: 3 });
export const formatPercentDown = numberFormat({ style: "percent", maximumSignificantDigits: 3, roundingMode: "floor" });
export const formatPercentUp = numberFormat({ style: "percent", maximumSignificantDigits: 3, roundingMode: "ceil" });

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatLoad(count)} ${count === 1 ? noun : plural}`;
}

/** How far `value` is above or below `own`. Two sums of the same rates can differ in their last digits. */
export function formatChange(value: number, own: number): string {
  if (Math.abs(value - own) <= 1e-9 * own) return "same";
  return own === 0 ? "more" : `${value > own ? "+" : "−"}${formatPercent(Math.abs(value / own - 1))}`;
}

/** A smaller gap than 1e-6 would need an exponent, which reads badly in a sentence. */
export const spokenGap = (gap: number): string => formatPercentUp(Math.max(gap, 1e-6));

/** The sentences that apply, as one paragraph. */
export const sentences = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");

export function clip(text: string, length = LONGEST_NAME): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
