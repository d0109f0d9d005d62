const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|milliseconds?)$/i, 1],
  [/^(s|secs?|seconds?)$/i, 1000],
  // A capital M is as likely to mean months.
  [/^(m|[Mm]ins?|[Mm]inutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/i, 3_600_000],
  [/^(d|days?)$/i, 86_400_000],
  [/^(w|weeks?)$/i, 604_800_000],
];

/**
 * The milliseconds in a length of time such as `500ms`, `15m`, `1.5h`, `1h30m`, `7 days` or `week`.
 * Undefined for anything else, and for a length that is not a whole number of milliseconds above 0.
 */
export function parseDuration(text: string): number | undefined {
  let rest = /^[a-z]+$/i.test(text) ? `1${text}` : text.trim();
  let total = 0;
  while (rest !== "") {
    const term = /^(\d+(?:\.\d+)?|\.\d+) ?([a-z]+) ?/i.exec(rest);
    const unit = term && UNITS.find(([names]) => names.test(term[2]));
    if (!unit) return undefined;
    total += Number(term[1]) * unit[1];
    rest = rest.slice(term[0].length);
  }
  const whole = Math.round(total);
  return whole >= 1 && Math.abs(total - whole) <= 1e-12 * whole && Number.isSafeInteger(whole) ? whole : undefined;
}
