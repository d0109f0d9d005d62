// What the LP places. A large problem is summed into a few items, which can only spoil the prices, never the bound.
import { blocksOf, Ceiling, GroupCap, Reach, type Block, type Constraint, type PlacementProblem } from "@poi/bounds";

/** Units that all go to the kinds of machine in the same shares. */
export interface Item {
  /** One of them, which stands for the rest. */
  readonly unit: number;
  readonly kinds: readonly number[];
  rate: number;
  /** For each priced constraint: how many times that unit's amounts they use. */
  readonly multiples: number[];
}

/** Blocks that are alike, with an item for each rank. */
export interface Bundle {
  readonly block: Block;
  readonly items: readonly Item[];
}

export interface Items {
  readonly bundles: readonly Bundle[];
  /** The rules whose groups are the blocks. */
  readonly matched: readonly number[];
  /** The constraints whose rows get penalties. */
  readonly priced: readonly Constraint[];
}

/** Steps in each doubling of size ÷ rate that tell items apart, finest first. */
const RESOLUTIONS = [32, 8, 2, 0];

/** Each unit by itself, under every rule. None if that takes more columns than `most`. */
export function everyUnit(problem: PlacementProblem, most: number): Items | undefined {
  const { rates, constraints } = problem;
  const keyOf = (unit: number): string => [rates[unit], ...constraints.map((each) => each.traitOfUnit(unit))].join(" ");
  return bundled(problem, [], constraints, keyOf, most);
}

/** Groups of one shape are summed, as are units of about one size for their rate. Overlapping groups are dropped. */
export function summedUnits(problem: PlacementProblem, most: number): Items | undefined {
  const { rates, constraints } = problem;
  const ceilings = constraints.filter((each) => each instanceof Ceiling);
  // The fewer the domains, the more a cap can cost.
  const caps = constraints.filter((each) => each instanceof GroupCap).sort((a, b) => a.domains - b.domains);
  const matched = caps.map(({ rule }) => rule);
  for (const resolution of ceilings.length > 0 ? RESOLUTIONS : [0]) {
    const stepOf = (size: number, rate: number): string | number =>
      size > 0 && rate > 0 ? Math.round(resolution * Math.log2(size / rate)) : `${size > 0}`;
    const keyOf = (unit: number): string =>
      ceilings.reduce((key, { sizes }) => `${key} ${stepOf(sizes[unit], rates[unit])}`, "");
    const items = bundled(problem, matched, ceilings, keyOf, most);
    if (items) return items;
  }
  return undefined;
}

function bundled(
  problem: PlacementProblem,
  matched: readonly number[],
  priced: readonly Constraint[],
  keyOf: (unit: number) => string,
  most: number,
): Items | undefined {
  const reach = new Reach(problem);
  const bundles = new Map<string, Bundle>();
  let columns = 0;
  for (const block of blocksOf(problem, matched)) {
    let key = `${block.constraint?.rule ?? ""} ${block.cap}`;
    for (const unit of block.units) key += `;${reach.patternOf[unit]} ${keyOf(unit)}`;
    let bundle = bundles.get(key);
    if (!bundle) {
      const itemOf = (unit: number): Item => ({
        unit,
        kinds: reach.kindsOf(unit),
        rate: 0,
        multiples: priced.map(() => 0),
      });
      bundles.set(key, (bundle = { block, items: Array.from(block.units, itemOf) }));
      columns += bundle.items.reduce((sum, { kinds }) => sum + kinds.length, 0);
      if (columns > most) return undefined;
    }
    bundle.items.forEach((item, rank) => {
      const unit = block.units[rank];
      item.rate += problem.rates[unit];
      priced.forEach((constraint, index) => {
        item.multiples[index] +=
          constraint instanceof Ceiling ? constraint.sizes[unit] / constraint.sizes[item.unit] : 1;
      });
    });
  }
  return { bundles: [...bundles.values()], matched, priced };
}
