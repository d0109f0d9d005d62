const TOTAL = /^(?:(?:grand )?totals?|sum):?(?:\/|$)/i;

export const isNamedTotal = (name: string): boolean => TOTAL.test(name);

/** Half a unit in the last place that is shown. */
function roundingOf(value: number): number {
  return Number.isInteger(value) ? 0 : 0.5 * 10 ** -(/\.(\d+)$/.exec(String(value))?.[1].length ?? 16);
}

/** Whether the last rate is the sum of the others, as nearly as a sheet that rounds what it shows would have it. */
export function lastSumsOthers(rates: Float64Array): boolean {
  const total = rates[rates.length - 1];
  const others = rates.subarray(0, -1);
  const miss = Math.abs(others.reduce((sum, rate) => sum + rate, 0) - total);
  if (others.length === 0 || miss > 0.01 * total) return false;
  if (miss <= 1e-9 * total) return true;
  const finest = rates.reduce((least, rate) => Math.min(least, roundingOf(rate) || 0.5), 0.5);
  return miss <= finest * rates.length;
}
