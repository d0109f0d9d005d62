// Chooses the grid, the tariffs and the size classes of a job-price certificate. Any choice is sound.
import { JobGrid, type JobFrame, type PlacementProblem, type Splits } from "@poi/bounds";

/** The most common lists of allowed kinds have tariffs of their own. */
const MOST_TARIFFS = 32;

export interface Fineness {
  /** Steps up to the peak, on the largest machine. */
  readonly cells: number;
  readonly classes: number;
}

/** Neighbouring sizes are merged, each into the smaller, until few enough classes are left. */
export function frameFor(
  problem: PlacementProblem,
  splits: Splits,
  { peak, isCapped }: Pick<JobFrame, "peak" | "isCapped">,
  { cells, classes }: Fineness,
): JobFrame {
  const step = (peak * problem.capacities.reduce((a, b) => Math.max(a, b))) / (cells + 0.999);
  const bare = { step, peak, isCapped, tariffs: kindLists(problem, splits).map((kinds) => ({ kinds, sizes: [] })) };
  const grid = new JobGrid(problem, bare, splits);
  const isPresent = bare.tariffs.map(() => new Uint8Array(cells + 1));
  const { ranges } = grid;
  ranges?.fewest.forEach((fewest, unit) => {
    for (let copies = fewest; copies <= ranges.most[unit]; copies++) {
      isPresent[grid.tariffOf[unit]][Math.min(cells, grid.sizeOf(unit, copies))] = 1;
    }
  });
  for (let width = 1; ; width = Math.ceil(1.2 * width)) {
    const tariffs = bare.tariffs.map(({ kinds }, tariff) => ({ kinds, sizes: spaced(isPresent[tariff], width) }));
    if (tariffs.reduce((sum, { sizes }) => sum + sizes.length, 0) <= classes) return { ...bare, tariffs };
  }
}

/** Shortest first, since a unit takes the first that covers it. The last has every kind. */
function kindLists({ kinds }: PlacementProblem, { reach }: Splits): (readonly number[])[] {
  const patterns = new Map<number, { kinds: readonly number[]; units: number }>();
  reach.patternOf.forEach((pattern, unit) => {
    const entry = patterns.get(pattern) ?? { kinds: reach.kindsOf(unit), units: 0 };
    patterns.set(pattern, entry);
    entry.units++;
  });
  const common = [...patterns.values()].filter((each) => each.kinds.length < kinds).sort((a, b) => b.units - a.units);
  const lists = common.slice(0, MOST_TARIFFS - 1).map((each) => each.kinds);
  return [...lists.sort((a, b) => a.length - b.length), Array.from({ length: kinds }, (_, kind) => kind)];
}

function spaced(isPresent: Uint8Array, width: number): number[] {
  const sizes: number[] = [];
  for (let size = isPresent.indexOf(1); size >= 0; size = isPresent.indexOf(1, size + width)) sizes.push(size);
  return sizes;
}
