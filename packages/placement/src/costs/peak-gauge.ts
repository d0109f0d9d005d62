// The gauge of the expected peak. One more arrival's worth of load on machine j adds
//   S_j = ∫ P(peak ≤ t) · r(⌊t·c_j⌋, μ_j) dt,   where r(k, μ) = P(X = k) ÷ P(X ≤ k) for X ~ Poisson(μ),
// so no shift of load helps once all S_j agree. log S_j is nearly straight in μ_j, and its tangent is the height.
// Levelling by it and taking the tangent again is Newton's method. It gives small, noisy machines less than their share.
import { poissonLogCdf, poissonLogPmf } from "@poi/prob";
import { Gauge } from "./gauge.js";

/** The integral takes the steps of the peak's law one by one if they are so few, and otherwise so many equal cells. */
const CELLS = { exact: 256, equal: 48 };
/** Below this log P(peak ≤ t), a level adds nothing. */
const LEAST_LOG_CHANCE = -12;
/** A tangent is taken no more deviations than this below the median peak, where it would say little. */
const DEEPEST = 4;
/** When a small machine sets the peak, a large one's count there can pass any load, and the means that tails take. */
const MOST_LOAD = 4e15;

interface Cell {
  readonly level: number;
  /** P(peak ≤ level), times the cell's length. */
  readonly weight: number;
}

/** The gauge near these loads, which must not all be 0. The height is about 0 on a machine that alone sets the peak. */
export function peakGauge(loads: Float64Array, capacities: Float64Array): Gauge {
  const tops = new Map<number, number>();
  capacities.forEach((capacity, machine) => tops.set(capacity, Math.max(tops.get(capacity) ?? 0, loads[machine])));
  const { cells, median } = lawOf(edgesOf(tops, loads.length), loads, capacities);
  const room = capacities.reduce((sum, capacity) => sum + capacity, 0);
  const fullness = loads.reduce((sum, load) => sum + load, 0) / room;

  const tangents = new Map<number, { offset: number; width: number }>();
  for (const [capacity, top] of tops) {
    const count = median * capacity;
    const deepest = Math.min(count - DEEPEST * Math.sqrt(count), MOST_LOAD);
    const load = Math.max(top, deepest, (fullness * capacity) / 8, 1e-100);
    let [slope, bend] = [Number.MIN_VALUE, 0];
    for (const { level, weight } of cells) {
      const within = Math.floor(level * capacity);
      const hazard = Math.exp(poissonLogPmf(within, load) - poissonLogCdf(within, load));
      slope += weight * hazard;
      bend += weight * hazard * (within / load - 1 + hazard);
    }
    // A machine on which one arrival makes the peak has a cost that is straight.
    const width = 1 / Math.max(bend / slope, 1e-3 / (1 + Math.sqrt(load)));
    tangents.set(capacity, { offset: load - width * (Math.log(slope) + Math.log(room / loads.length)), width });
  }
  return new Gauge(
    capacities.map((capacity) => tangents.get(capacity)?.offset ?? 0),
    capacities.map((capacity) => tangents.get(capacity)?.width ?? 1),
  );
}

/** Ascending levels that divide the range of the peak. `tops` has the largest load for each capacity. */
function edgesOf(tops: ReadonlyMap<number, number>, machines: number): Float64Array {
  const deviations = Math.sqrt(2 * Math.log(1000 * machines));
  let [low, high, stepsPerLevel] = [0, 0, 0];
  for (const [capacity, top] of tops) {
    low = Math.max(low, (top - 3 * Math.sqrt(top)) / capacity);
    if (top > 0) high = Math.max(high, (top + deviations * Math.sqrt(top) + 3) / capacity);
    stepsPerLevel += capacity;
  }
  if ((high - low) * stepsPerLevel > CELLS.exact) {
    return Float64Array.from({ length: CELLS.equal + 1 }, (_, edge) => low + ((high - low) * edge) / CELLS.equal);
  }
  const edges = new Set([low, high]);
  for (const capacity of tops.keys()) {
    for (let count = Math.ceil(low * capacity); count < high * capacity; count++) edges.add(count / capacity);
  }
  return Float64Array.from(edges).sort();
}

function lawOf(edges: Float64Array, loads: Float64Array, capacities: Float64Array): { cells: Cell[]; median: number } {
  const cells: Cell[] = [];
  const counts = new Float64Array(loads.length).fill(-1);
  const logChances = new Float64Array(loads.length);
  let median = edges[edges.length - 1];
  for (let edge = edges.length - 1, logChance = 0; edge > 0 && logChance > LEAST_LOG_CHANCE; edge--) {
    const level = (edges[edge - 1] + edges[edge]) / 2;
    logChance = 0;
    for (let machine = 0; machine < loads.length; machine++) {
      const count = Math.floor(level * capacities[machine]);
      if (count !== counts[machine]) logChances[machine] = poissonLogCdf(count, loads[machine]);
      counts[machine] = count;
      logChance += logChances[machine];
    }
    cells.push({ level, weight: Math.exp(logChance) * (edges[edge] - edges[edge - 1]) });
    if (logChance > -Math.LN2) median = level;
  }
  return { cells, median };
}
