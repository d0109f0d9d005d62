/** The sum of the rates on each machine, compensated so that it is exact to an ulp or two in any order. */
export function machineLoads(rates: ArrayLike<number>, assignment: ArrayLike<number>, machines: number): Float64Array {
  const loads = new Float64Array(machines);
  const lost = new Float64Array(machines);
  for (let job = 0; job < rates.length; job++) {
    const machine = assignment[job];
    const term = rates[job] - lost[machine];
    const next = loads[machine] + term;
    lost[machine] = next - loads[machine] - term;
    loads[machine] = next;
  }
  return loads;
}

/** Writes to `sums[i]` the compensated sum of `rates[0..i)`, for i up to `length`. */
export function fillPrefixSums(rates: Float64Array, length: number, sums: Float64Array): void {
  let lost = 0;
  sums[0] = 0;
  for (let i = 0; i < length; i++) {
    const term = rates[i] - lost;
    sums[i + 1] = sums[i] + term;
    lost = sums[i + 1] - sums[i] - term;
  }
}

/** Machine loads in groups: `counts[i]` machines carry `loads[i]`. */
export interface Profile {
  readonly loads: number[];
  readonly counts: number[];
}

export function profileOf(loads: ArrayLike<number>): Profile {
  return { loads: Array.from(loads), counts: Array.from(loads, () => 1) };
}

export function largest(values: ArrayLike<number>): number {
  let top = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > top) top = values[i];
  return top;
}

/** The first position after this one with a smaller rate, or `end`. A run of equal rates can be millions long. */
export function nextSmaller(descending: Float64Array, position: number, end: number): number {
  let low = position + 1;
  for (let high = end, middle = low; low < high; middle = (low + high) >>> 1) {
    if (descending[middle] < descending[position]) high = middle;
    else low = middle + 1;
  }
  return low;
}
