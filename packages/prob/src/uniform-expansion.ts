// Temme's uniform expansion of the incomplete gamma function. With a = k + 1, w = mean/a − 1 and
// η²/2 = w − log(1 + w), P(X ≤ k) is a Gaussian integral of η/w(η), which is taken term by term.

/** The series in η converges within |η| < 2√π, so this many terms reach 1e-16 for |η| ≤ 1. */
const TERMS = 30;
const NODE_SPACING = 0.5;
const NODES = 13;

/** Taylor coefficients of η/w(η), from w·w′ = η(1 + w). */
function taylorCoefficients(): Float64Array {
  const w = new Float64Array(TERMS + 2);
  w[1] = 1;
  for (let n = 2; n < w.length; n++) {
    let known = 0;
    for (let i = 2; i < n; i++) known += i * w[i] * w[n + 1 - i];
    w[n] = (w[n - 1] - known) / (n + 1);
  }
  const reciprocal = new Float64Array(TERMS + 1);
  reciprocal[0] = 1;
  for (let n = 1; n <= TERMS; n++) for (let i = 1; i <= n; i++) reciprocal[n] -= w[i + 1] * reciprocal[n - i];
  return reciprocal;
}

const COEFFICIENTS = taylorCoefficients();
const NODE_SQUARES = Float64Array.from({ length: NODES }, (_, node) => ((node + 0.5) * NODE_SPACING) ** 2);
const NODE_WEIGHTS = NODE_SQUARES.map((square) => Math.exp(-square));

/** exp(x²)·erfc(x) for x ≥ 0: the midpoint rule plus the residue of its pole, with error exp(−π²/spacing²). */
function scaledErfc(x: number): number {
  let sum = 0;
  for (let node = NODES - 1; node >= 0; node--) sum += NODE_WEIGHTS[node] / (NODE_SQUARES[node] + x * x);
  const pole =
    x < Math.PI / NODE_SPACING ? (2 * Math.exp(x * x)) / (1 + Math.exp((2 * Math.PI * x) / NODE_SPACING)) : 0;
  return (2 * x * NODE_SPACING * sum) / Math.PI + pole;
}

/** log P(X < a) if a ≤ mean, else log P(X ≥ a), given the deviance of a. For a ≥ 20 and deviance ≤ a/2. */
export function logOuterTailByExpansion(a: number, mean: number, deviance: number): number {
  const sign = a <= mean ? 1 : -1;
  const eta = sign * Math.sqrt((2 * deviance) / a);
  const inverse = 1 / a;
  // Integrating by parts gives β[n] = d[n + 1] + (n + 2)·β[n + 2]/a, and Γ*(a) = 1 + β[1]/a.
  let series = 0;
  let beta = 0;
  let betaAbove = 0;
  for (let n = TERMS - 1; n >= 0; n--) {
    const next = COEFFICIENTS[n + 1] + (n + 2) * inverse * betaAbove;
    betaAbove = beta;
    beta = next;
    series = series * eta + beta;
  }
  const correction = series / ((1 + betaAbove * inverse) * Math.sqrt(2 * Math.PI * a));
  return Math.log(0.5 * scaledErfc(Math.sqrt(deviance)) + sign * correction) - deviance;
}
