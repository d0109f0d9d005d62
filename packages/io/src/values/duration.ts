/** Each unit in milliseconds. */
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(ns|nanoseconds?)$/i, 1e-6],
  [/^([uµμ]s|usecs?|microseconds?)$/i, 1e-3],
  [/^(ms|msecs?|milliseconds?)$/i, 1],
  [/^(s|secs?|seconds?)$/i, 1000],
  // A capital M is as likely to mean months.
  [/^(m|[Mm]ins?|[Mm]inutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/i, 3_600_000],
  [/^(d|days?)$/i, 86_400_000],
  [/^(w|weeks?)$/i, 604_800_000],
];

/** After any days, as `ps`, Python and .NET write them: hours and minutes, or minutes alone, and then seconds. */
const CLOCK = /^(?:(\d+)(?:[-.]| days?,? )(?=\d+:\d+:))?(?:(\d+):)?(\d+):([0-5]\d(?:[.,]\d+)?)$/;
const ISO_8601 = /^P(\d+D)?T?((?:[\d.]+[HMS])*)$/;

export const millisecondsPer = (unit: string): number | undefined => UNITS.find(([names]) => names.test(unit))?.[1];

/** The milliseconds in terms such as `1h 30m`, or NaN. */
function sumOfTerms(text: string): number {
  let total = text === "" ? NaN : 0;
  for (let rest = text; rest !== "";) {
    const term = /^(\d+(?:\.\d+)?|\.\d+) ?([a-zµμ]+),? ?/i.exec(rest);
    const unit = term && millisecondsPer(term[2]);
    if (!unit) return NaN;
    total += Number(term[1]) * unit;
    rest = rest.slice(term[0].length);
  }
  return total;
}

/** The seconds in `1m30s`, `PT1M30S`, `00:01:30` or `1:30`, or NaN. */
export function secondsIn(text: string): number {
  const clock = CLOCK.exec(text) as (string | undefined)[] | null;
  if (clock) {
    const [days, hours, minutes, seconds] = clock.slice(1).map((part = "0") => Number(part.replace(",", ".")));
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
  }
  const isInDaysOrLess = ISO_8601.test(text) && (text.includes("T") || text.endsWith("D"));
  return sumOfTerms(isInDaysOrLess ? text.replace(/[PT]/g, "").toLowerCase() : text) / 1000;
}

/**
 * The milliseconds in a length of time such as `500ms`, `15m`, `1.5h`, `1h30m`, `7 days` or `week`.
 * Undefined for anything else, and for a length that is not a whole number of milliseconds above 0.
 */
export function parseDuration(text: string): number | undefined {
  const total = sumOfTerms(/^[a-z]+$/i.test(text) ? `1${text}` : text.trim());
  const whole = Math.round(total);
  return whole >= 1 && Math.abs(total - whole) <= 1e-12 * whole && Number.isSafeInteger(whole) ? whole : undefined;
}
