// Vectors are runs of `length` numbers inside flat arrays.

export function dot(a: Float64Array, aFrom: number, b: Float64Array, bFrom: number, length: number): number {
  // Two sums, since each addition must wait for the one before it.
  let even = 0;
  let odd = 0;
  let at = 0;
  for (; at + 1 < length; at += 2) {
    even += a[aFrom + at] * b[bFrom + at];
    odd += a[aFrom + at + 1] * b[bFrom + at + 1];
  }
  return even + odd + (at < length ? a[aFrom + at] * b[bFrom + at] : 0);
}

/** Adds `factor` times b to a. */
export function addMultiple(
  a: Float64Array,
  aFrom: number,
  factor: number,
  b: Float64Array,
  bFrom: number,
  length: number,
): void {
  for (let at = 0; at < length; at++) a[aFrom + at] += factor * b[bFrom + at];
}

export const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
