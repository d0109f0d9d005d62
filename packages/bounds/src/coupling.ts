// Coupling the thresholds. The value is at least Σ_t w_t·h(G_t), with h(G) = 1 − exp(−G), and G_t falls as t grows.
// So a plan with h(G_t) = p has a value of at least B + Σ_{s≤t} w_s·max(0, p − h(L_s)), where L_t ≤ G_t are known
// and B = Σ_t w_t·h(L_t). For plans no worse than a ceiling that caps each G_t, and between L_t and its cap the concave
// h lies above its chord.

/** Every plan has a value above the ceiling, or of at least `constant + Σ_t slopes[t]·G_t`. */
export interface Chords {
  readonly constant: number;
  readonly slopes: Float64Array;
}

/** In O(thresholds²) at worst. `widths` are the w_t and `exponents` the L_t ≥ 0, by ascending threshold. */
export function chordsOf(widths: ArrayLike<number>, exponents: ArrayLike<number>, ceiling: number): Chords {
  const count = widths.length;
  const least = Float64Array.from(exponents);
  for (let t = count - 2; t >= 0; t--) least[t] = Math.max(least[t], least[t + 1]);
  const chances = least.map((exponent) => -Math.expm1(-exponent));
  const base = chances.reduce((sum, chance, t) => sum + widths[t] * chance, 0);
  const error = 4 * (count + 4) * Number.EPSILON;
  // More slack only flattens the chords, which is safe.
  const slack = Math.max(0, ceiling - base) * (1 + error) + error * base;

  let spent = 0;
  const slopes = least.map((exponent, t) => {
    const room = Math.exp(-exponent);
    const rise = mostRise(widths, chances, t, slack) * (1 + error);
    if (!(rise > 0 && rise < room * (1 - 1e-6))) return 0;
    const slope = ((widths[t] * rise) / -Math.log1p(-rise / room)) * (1 - 1e-9);
    spent += slope * exponent;
    return slope;
  });
  return { constant: base * (1 - error) - spent * (1 + error), slopes };
}

/** How far h(G_t) can rise above its bound before it, and the lower thresholds that it lifts, use up the slack. */
function mostRise(widths: ArrayLike<number>, chances: Float64Array, t: number, slack: number): number {
  let [width, left] = [0, slack];
  for (let s = t; ; s--) {
    width += widths[s];
    const cost = s === 0 ? Infinity : width * (chances[s - 1] - chances[s]);
    if (cost >= left) return chances[s] - chances[t] + left / width;
    left -= cost;
  }
}
