// The law of the peak, max_j Poisson(loads[j]) / capacities[j], for independent machines.
// G(x) = −log P(peak ≤ x) is a sum of step functions, one for each capacity, and E[peak] = ∫ (1 − exp(−G)).
import { checkLoads, checkNumber } from "./checks.js";
import { countWithin, Lattice } from "./lattice.js";
import { expectedMax } from "./maximum.js";
import { poissonLogCdf } from "./tails.js";

const DEVIATIONS = 9;
/** Where G is above this, the peak is surely higher. */
const SURE = 36;
/** From this count on, smoothing a lattice's steps moves the mean by a relative 0.3·count^−1.5, under 1e-10. */
const LEAST_SMOOTH_COUNT = 4e6;
const PANELS_PER_DEVIATION = 16;
const GAUSS_OFFSET = Math.sqrt(3 / 20);

function checkCapacities(loads: ArrayLike<number>, capacities: ArrayLike<number>): void {
  checkLoads(loads, undefined);
  if (capacities.length !== loads.length) {
    throw new RangeError(`capacities must have one entry for each load, got ${capacities.length} for ${loads.length}`);
  }
  for (let i = 0; i < capacities.length; i++) {
    if (!(Number.isFinite(capacities[i]) && capacities[i] > 0)) {
      throw new RangeError(`capacities[${i}] must be a finite number above 0, got ${String(capacities[i])}`);
    }
  }
}

/** The positive loads of each capacity. */
function loadsByCapacity(loads: ArrayLike<number>, capacities: ArrayLike<number>): [number, number[]][] {
  checkCapacities(loads, capacities);
  const groups = new Map<number, number[]>();
  for (let i = 0; i < loads.length; i++) {
    if (loads[i] === 0) continue;
    const group = groups.get(capacities[i]);
    if (group) group.push(loads[i]);
    else groups.set(capacities[i], [loads[i]]);
  }
  return [...groups];
}

/** Levels on either side of where G falls to `target`, closed in until `isClose` or no level is between them. */
function bracket(
  lattices: readonly Lattice[],
  deviations: number,
  target: number,
  isClose: (below: number, above: number) => boolean,
): [below: number, above: number] {
  const isBelow = (level: number): boolean =>
    lattices.reduce((sum, each) => sum + each.exactExponent(countWithin(level, each.capacity)), 0) > target;
  let below = lattices.reduce((x, { top, capacity }) => Math.max(x, (top - deviations * Math.sqrt(top)) / capacity), 0);
  if (!isBelow(below)) return [below, below];
  let reach = lattices.reduce((x, { top, capacity }) => Math.min(x, (Math.sqrt(top) + 1) / capacity), Infinity);
  for (; isBelow(below + reach); reach *= 2) below += reach;
  let above = below + reach;
  for (let middle = (below + above) / 2; middle > below && middle < above; middle = (below + above) / 2) {
    if (isClose(below, above)) break;
    if (isBelow(middle)) below = middle;
    else above = middle;
  }
  return [below, above];
}

/** Whether the rest of a lattice's tail adds less than `negligible` to the mean. */
function isSpent({ top, capacity }: Lattice, count: number, exponent: number, negligible: number): boolean {
  return count > top && (exponent * (Math.sqrt(count) + 1)) / capacity <= negligible;
}

/** Walks up the union of the lattices. A tournament tree holds the next step, and sums G without cancellation. */
class Staircase {
  private readonly leaves: number;
  private readonly counts: number[];
  private readonly levels: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly lattices: readonly Lattice[],
    start: number,
    private readonly negligible: number,
  ) {
    this.leaves = Math.max(1, lattices.length);
    this.levels = new Float64Array(2 * this.leaves).fill(Infinity);
    this.sums = new Float64Array(2 * this.leaves);
    this.counts = lattices.map(({ capacity }) => countWithin(start, capacity));
    lattices.forEach((_, index) => this.refresh(index));
  }

  /** Infinity once every lattice is spent. */
  get nextLevel(): number {
    return this.levels[1];
  }

  get exponent(): number {
    return this.sums[1];
  }

  step(): void {
    let node = 1;
    while (node < this.leaves) node = 2 * node + +(this.levels[2 * node + 1] < this.levels[2 * node]);
    this.counts[node - this.leaves]++;
    this.refresh(node - this.leaves);
  }

  private refresh(index: number): void {
    const { levels, sums } = this;
    const [lattice, count] = [this.lattices[index], this.counts[index]];
    const exponent = lattice.exponent(count);
    const spent = isSpent(lattice, count, exponent, this.negligible);
    let node = this.leaves + index;
    levels[node] = spent ? Infinity : (count + 1) / lattice.capacity;
    sums[node] = spent ? 0 : exponent;
    for (node >>= 1; node > 0; node >>= 1) {
      levels[node] = Math.min(levels[2 * node], levels[2 * node + 1]);
      sums[node] = sums[2 * node] + sums[2 * node + 1];
    }
  }
}

/**
 * E[max_j Poisson(loads[j]) / capacities[j]], to a relative 1e-10. With several capacities it takes about
 * 10·min(√load, 2000) steps for each different one.
 *
 * @throws RangeError if a load is not from 0 to 8e15, or a capacity is missing or not above 0.
 */
export function expectedPeak(loads: ArrayLike<number>, capacities: ArrayLike<number>): number {
  const groups = loadsByCapacity(loads, capacities);
  if (groups.length <= 1) return groups.length === 0 ? 0 : expectedMax(groups[0][1]) / groups[0][0];
  const lattices = groups.map(([capacity, members]) => new Lattice(capacity, members, DEVIATIONS));
  const fullest = lattices.reduce((a, b) => (b.top / b.capacity > a.top / a.capacity ? b : a));
  const negligible = (1e-13 * fullest.top) / fullest.capacity / lattices.length;
  const scale = (Math.sqrt(fullest.top) + 1) / fullest.capacity;
  const [start] = bracket(lattices, DEVIATIONS, SURE, (below, above) => above - below < scale / 4);

  const isSmooth = ({ capacity }: Lattice): boolean => start * capacity >= LEAST_SMOOTH_COUNT;
  const stepped = lattices.filter((lattice) => !isSmooth(lattice));
  const stairs = new Staircase(stepped, start, negligible);
  let smooth = lattices.filter(
    (each) => isSmooth(each) && each.exactExponent(countWithin(start, each.capacity)) > 1e-18,
  );
  const passes = (level: number): number =>
    -Math.expm1(-smooth.reduce((sum, each) => sum + each.exponent(level * each.capacity - 0.5), stairs.exponent));

  let [level, sum] = [start, 0];
  while (smooth.length > 0) {
    const deviation = smooth.reduce((least, { top, capacity }) => Math.min(least, Math.sqrt(top) / capacity), Infinity);
    const next = Math.min(stairs.nextLevel, level + deviation / PANELS_PER_DEVIATION);
    const [middle, offset] = [(level + next) / 2, GAUSS_OFFSET * (next - level)];
    sum += ((next - level) * (5 * passes(middle - offset) + 8 * passes(middle) + 5 * passes(middle + offset))) / 18;
    level = next;
    if (level === stairs.nextLevel) stairs.step();
    smooth = smooth.filter(
      (each) => !isSpent(each, next * each.capacity, each.exponent(next * each.capacity), negligible),
    );
  }
  while (stairs.nextLevel < Infinity) {
    sum -= (stairs.nextLevel - level) * Math.expm1(-stairs.exponent);
    level = stairs.nextLevel;
    stairs.step();
  }
  return start + sum;
}

/** The chance that some machine's load ÷ capacity passes `level`. Small chances keep their digits. */
export function peakOverflowProbability(
  level: number,
  loads: ArrayLike<number>,
  capacities: ArrayLike<number>,
): number {
  checkNumber("level", level);
  checkCapacities(loads, capacities);
  let logCdf = level < 0 ? -Infinity : 0;
  for (let i = 0; i < loads.length; i++) logCdf += poissonLogCdf(countWithin(level, capacities[i]), loads[i]);
  return 0 - Math.expm1(logCdf);
}

/** The least level that the peak stays within with a chance of at least p. @throws RangeError unless 0 ≤ p ≤ 1. */
export function peakQuantile(p: number, loads: ArrayLike<number>, capacities: ArrayLike<number>): number {
  if (!(p >= 0 && p <= 1)) throw new RangeError(`p must be from 0 to 1, got ${String(p)}`);
  const groups = loadsByCapacity(loads, capacities);
  if (groups.length === 0 || p === 0) return 0;
  if (p === 1) return Infinity;
  const target = -Math.log(p);
  const deviations = Math.sqrt(2 * target) + 1;
  const lattices = groups.map(([capacity, members]) => new Lattice(capacity, members, deviations));
  return bracket(lattices, deviations, target, () => false)[1];
}
