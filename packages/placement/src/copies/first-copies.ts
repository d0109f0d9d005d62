// First plans with copies, in two steps: choose the numbers of copies greedily, then pack greedily.
import { Ceiling, Reach, type Placement, type PlacementProblem } from "@poi/bounds";
import { placeGreedily } from "../greedy/place.js";
import { NOWHERE } from "../guards/guard.js";
import { Layout } from "../layout.js";
import { placementOf } from "../problem-layout.js";
import { Random } from "../random.js";

/** Copies take at most this share of the room that is left under a limit, since sizes never pack exactly. */
const LIMIT_SHARE = 0.75;

/** Each further copy of a unit takes its size from what is left. */
interface Budget {
  readonly sizes: Float64Array;
  left: number;
}

function budgetsOf(problem: PlacementProblem, counts: Int32Array): Budget[] {
  const { constraints, fillsSlots, mostCopies, jobs } = problem;
  const budgetOf = (sizes: Float64Array, total: number, share: number): Budget => {
    const taken = sizes.reduce((sum, size, unit) => sum + size * counts[unit], 0);
    return { sizes, left: Math.max(0, share * (total - taken)) };
  };
  const ceilings = fillsSlots ? [] : constraints.filter((each) => each instanceof Ceiling);
  return [
    budgetOf(new Float64Array(counts.length).fill(1), jobs + mostCopies, 1),
    ...ceilings.map(({ sizes, ceilings, rule }) =>
      budgetOf(
        sizes,
        ceilings.reduce((a, b) => a + b),
        rule < 0 ? 1 : LIMIT_SHARE,
      ),
    ),
  ];
}

/** While the budgets last, one more copy to the unit with the highest rate a copy that has a machine left for one. */
function raiseCounts(problem: PlacementProblem, counts: Int32Array): void {
  const { rates, fillsSlots } = problem;
  const [most, budgets] = [allowedMachines(problem), budgetsOf(problem, counts)];
  /** The copies that bring a unit's rate a copy down to the share. */
  const wanted = (unit: number, share: number): number =>
    Math.max(0, Math.min(most[unit], share > 0 ? Math.ceil(rates[unit] / share) : Infinity) - counts[unit]);
  const shortfall = (share: number): number =>
    Math.max(
      ...budgets.map(({ sizes, left }) => sizes.reduce((sum, size, unit) => sum + size * wanted(unit, share), -left)),
    );
  // The greedy rule ends at the least share that it can afford. Ties take the rest, and idle units any slots left.
  let [low, high] = [Number.MIN_VALUE, rates.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE)];
  while (high > low * (1 + 1e-12) && high > 1e-300) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    const lacking = shortfall(middle);
    if (lacking >= 0) low = middle;
    if (lacking <= 0) high = middle;
  }
  for (const share of fillsSlots ? [high, low, 0] : [high, low]) {
    for (let unit = 0; unit < counts.length; unit++) {
      let added = wanted(unit, share);
      for (const { sizes, left } of budgets)
        if (sizes[unit] > 0) added = Math.min(added, Math.floor(left / sizes[unit]));
      for (const budget of budgets) budget.left = Math.max(0, budget.left - added * budget.sizes[unit]);
      counts[unit] += added;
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
 * Adds copies until the problem's are used up or there is no room, and places every item that is `NOWHERE`. What is
 * placed already stays. The layout may then break rules.
 */
export function addCopies(layout: Layout, problem: PlacementProblem, random: Random): void {
  const { rates, capacities } = problem;
  const { machineOf, unitOf } = layout;
  const extras = Array.from({ length: machineOf.length - rates.length }, (_, at) => rates.length + at);
  const [placed, unused] = [true, false].map((is) => extras.filter((item) => (machineOf[item] !== NOWHERE) === is));
  const before = new Int32Array(rates.length).fill(1);
  for (const item of placed) before[unitOf[item]]++;
  const counts = before.slice();
  if (unused.length > 0) raiseCounts(problem, counts);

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
