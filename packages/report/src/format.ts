// A bound is rounded down and a gap or a risk up, so that what is printed is still true.
import type { Report } from "./report.js";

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
export const formatPercentUp = numberFormat({ style: "percent", maximumSignificantDigits: 3, roundingMode: "ceil" });

export function counted(count: number, noun: string): string {
  return `${formatLoad(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function clip(text: string, length = LONGEST_NAME): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function jobName({ plan }: Report, job: number): string {
  return clip(plan.names?.[job] ?? `Job ${job}`);
}

export function machineName({ plan }: Report, machine: number | string): string {
  return clip(typeof machine === "string" ? machine : (plan.machineNames?.[machine] ?? `Machine ${machine}`));
}

export function valueName({ plan }: Report): string {
  return plan.objective === "poisson" ? "Expected maximum" : "Largest load";
}
