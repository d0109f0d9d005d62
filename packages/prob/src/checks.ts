/** Above the largest total rate, 1e15, and low enough that whole numbers near a mean are exact in doubles. */
const LARGEST_MEAN = 8e15;

export function checkNumber(name: string, value: number): void {
  if (typeof value !== "number" || Number.isNaN(value)) {
    throw new RangeError(`${name} must be a number, got ${String(value)}`);
  }
}

const isMean = (value: number): boolean => typeof value === "number" && value >= 0 && value <= LARGEST_MEAN;

export function checkMean(name: string, value: number): void {
  if (!isMean(value)) throw new RangeError(`${name} must be a number from 0 to 8e15, got ${String(value)}`);
}

export function checkLoads(loads: ArrayLike<number>, counts: ArrayLike<number> | undefined): void {
  for (let i = 0; i < loads.length; i++) if (!isMean(loads[i])) checkMean(`loads[${i}]`, loads[i]);
  if (counts === undefined) return;
  if (counts.length !== loads.length) {
    throw new RangeError(`counts must have one entry for each load, got ${counts.length} for ${loads.length}`);
  }
  for (let i = 0; i < counts.length; i++) {
    if (!(Number.isFinite(counts[i]) && counts[i] >= 0)) {
      throw new RangeError(`counts[${i}] must be a finite number ≥ 0, got ${String(counts[i])}`);
    }
  }
}
