// Vectors are runs of `length` numbers inside flat arrays.

export function dot(a: Float64Array, aFrom: number, b: Float64Array, bFrom: number, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += a[aFrom + at] * b[bFrom + at];
  return sum;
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

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}
