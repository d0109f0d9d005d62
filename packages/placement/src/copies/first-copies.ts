// First plans with copies, in two steps: choose the numbers of copies greedily, then pack greedily.
import { Reach, type Placement, type PlacementProblem } from "@poi/bounds";
import { placeGreedily } from "../greedy/place.js";
import { NOWHERE } from "../guards/guard.js";
import { Layout } from "../layout.js";
import { placementOf } from "../problem-layout.js";
import { Random } from "../random.js";

/** So many more copies, each to the unit with the highest rate a copy that has a machine left for one. */
function raiseCounts(problem: PlacementProblem, counts: Int32Array, extra: number): void {
  const { rates, fillsSlots } = problem;
  const most = allowedMachines(problem);
  const countAbove = (unit: number, share: number): number =>
    Math.max(counts[unit], Math.min(most[unit], Math.ceil(rates[unit] / share)));
  const extraAbove = (share: number): number =>
    counts.reduce((sum, count, unit) => sum + countAbove(unit, share) - count, 0);
  // The greedy rule ends at the least share that it can afford. Ties take the rest, and idle units any slots left.
  let [low, high] = [Number.MIN_VALUE, rates.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE)];
  while (high > low * (1 + 1e-12) && high > 1e-300) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    const needed = extraAbove(middle);
    if (needed >= extra) low = middle;
    if (needed <= extra) high = middle;
  }
  let left = extra;
  for (const share of fillsSlots ? [high, low, 0] : [high, low]) {
    for (let unit = 0; unit < counts.length; unit++) {
      const added = Math.min(left, (share > 0 ? countAbove(unit, share) : most[unit]) - counts[unit]);
      if (added <= 0) continue;
      counts[unit] += added;
      left -= added;
    }
  }
}

function allowedMachines(problem: PlacementProblem): Int32Array {
  const reach = new Reach(problem);
  const { starts } = problem.machinesByKind;
  const known: (number | undefined)[] = [];
  return reach.patternOf.map(
    (pattern, unit) =>
      (known[pattern] ??= reach.kindsOf(unit).reduce((sum, kind) => sum + starts[kind + 1] - starts[kind], 0)),
  );
}

/**
 * Adds copies until the problem's are used up or the slots are full, and places every item that is `NOWHERE`. What is
 * placed already stays. The layout may then break rules.
 */
export function addCopies(layout: Layout, problem: PlacementProblem, random: Random): void {
  const { rates, capacities } = problem;
  const { machineOf, unitOf } = layout;
  const extras = Array.from({ length: machineOf.length - rates.length }, (_, at) => rates.length + at);
  const [placed, unused] = [true, false].map((is) => extras.filter((item) => (machineOf[item] !== NOWHERE) === is));
  const before = new Int32Array(rates.length).fill(1);
  for (const item of placed) before[unitOf[item]]++;
  const room = layout.slots.reduce((a, b) => a + b) - rates.length - placed.length;
  const counts = before.slice();
  raiseCounts(problem, counts, Math.max(0, Math.min(room, unused.length)));

  // `placeGreedily` takes the first so many items, and the unused ones ascend.
  let [taken, items] = [0, rates.length];
  const recast = (item: number, unit: number): void =>
    layout.recast(item, machineOf[item], unit, rates[unit] / counts[unit]);
  for (const item of placed) recast(item, unitOf[item]);
  counts.forEach((count, unit) => {
    if (count > before[unit]) recast(unit, unit);
    for (let copy = before[unit]; copy < count; copy++, items = unused[taken++] + 1) recast(unused[taken], unit);
  });
  placeGreedily(layout, capacities, random, items);
}

/**
 * The rule of serving engines: each extra copy goes to the job with the highest rate a copy, and then each copy, largest
 * first, to the least full machine with a free slot. It packs by no other rule, and may put two copies on one machine.
 */
export function twoStepPlacement(problem: PlacementProblem): Placement {
  const { rates, machines, cluster, mostCopies } = problem;
  const slots = Float64Array.from(cluster, (machine) => machine.slots ?? Infinity);
  const layout = new Layout({ rates, machines, slots, extraCopies: Math.max(0, mostCopies) });
  addCopies(layout, problem, new Random());
  return placementOf(layout, problem);
}
