const WORD = /(?:grand )?total[es]?|totaal|sum(?:me|a)?|gesamt|итого|合計|合计/i;
const NAME = new RegExp(`^(?:${WORD.source})(?: ?\\(.*\\))?:?(?:/|$)`, "i");

export const isNamedTotal = (name: string): boolean => NAME.test(name);
export const mentionsTotal = (text: string): boolean => WORD.test(text);

/** Half a unit in the last place that is shown. */
function roundingOf(value: number): number {
  return Number.isInteger(value) ? 0 : 0.5 * 10 ** -(/\.(\d+)$/.exec(String(value))?.[1].length ?? 16);
}

/** Whether `total` is the sum of `others`, as nearly as a sheet that rounds what it shows would have it. */
export function sumsOthers(total: number, others: Float64Array): boolean {
  const miss = Math.abs(others.reduce((sum, rate) => sum + rate, 0) - total);
  if (others.length === 0 || miss > 0.01 * total) return false;
  if (miss <= 1e-9 * total) return true;
  const ofTotal = roundingOf(total) || 0.5;
  const finest = others.reduce((least, rate) => Math.min(least, roundingOf(rate) || 0.5), ofTotal);
  return miss <= finest * others.length + ofTotal;
}
