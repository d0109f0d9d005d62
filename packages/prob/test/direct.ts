// The definitions, term by term, for means up to 700.
import { expect } from "vitest";

export const sum = (terms) => terms.reduceRight((total, term) => total + term, 0);

/** P(X = k), as far as it is a normal double. */
export function pmfTable(mean) {
  const pmf = [Math.exp(-mean)];
  for (let k = 1; k <= mean || pmf[k - 1] > 1e-300; k++) pmf.push((pmf[k - 1] * mean) / k);
  return pmf;
}

/** P(max > t) for t = 0, 1, …, with no subtraction from 1 that would lose a small chance. */
export function chancesAbove(loads) {
  const chances = [];
  for (const load of loads) {
    const pmf = pmfTable(load);
    for (let t = pmf.length - 1, own = 0; t >= 0; own += pmf[t--]) {
      chances[t] = (chances[t] ?? 0) * (1 - own) + own;
    }
  }
  return chances;
}

export function expectClose(found, reference, tolerance, label = "") {
  expect(Math.abs(found - reference), `${label}: ${found} for ${reference}`).toBeLessThanOrEqual(
    tolerance * Math.abs(reference),
  );
}
