// Column generation for job prices: the master LP proposes prices, and a knapsack for each shelf answers with fillings.
import type { JobGrid, JobPrices, PlacementProblem } from "@poi/bounds";
import { Pricer } from "@poi/configip";
import type { Backend } from "@poi/solver-adapters";
import type { Timer } from "../timer.js";
import { JobMaster, type JobDuals, type ShelfFilling } from "./master.js";

const MOST_LPS = 300;
const LEAST_GAIN = 1e-7;
/** In machines: a smaller shortage could be lost when the prices are rounded. */
const LEAST_SHORTAGE = 1e-5;
/** So many of the latest fillings, for each class, start the next LP. */
const KEPT_PER_CLASS = 6;

/** For LPs on grids that have the same classes and shelves, and differ in their peaks. */
export class JobPriceFinder {
  private readonly pricer = new Pricer();

  constructor(
    private readonly problem: PlacementProblem,
    private readonly backend: Backend,
    private readonly timer: Timer,
    private fillings: readonly ShelfFilling[],
  ) {}

  /** For a capped grid: prices which show that the pieces do not fit under its peak, if the LP finds that they don't. */
  forPeak(grid: JobGrid): Promise<JobPrices | undefined> {
    const costs = grid.shelves.map(({ top }) => new Float64Array(top + 1));
    return this.generate(
      grid,
      costs,
      LEAST_SHORTAGE,
      (most, least) => least > LEAST_SHORTAGE || most <= LEAST_SHORTAGE,
    );
  }

  /** Prices that bound the sum of the costs to within 1 of the LP. Each shelf has a cost for each level. */
  forCosts(grid: JobGrid, costs: readonly Float64Array[]): Promise<JobPrices | undefined> {
    return this.generate(grid, costs, 0, (most, least) => most - least <= 1);
  }

  private async generate(
    grid: JobGrid,
    costs: readonly Float64Array[],
    floor: number,
    isDone: (most: number, least: number) => boolean,
  ): Promise<JobPrices | undefined> {
    if (!grid.ranges) return { ...grid.frame, kind: "job-prices", tariffs: [], copyPrice: 0 };
    const master = new JobMaster(this.backend, this.problem, grid, grid.ranges, costs);
    let best: { bound: number; duals?: JobDuals } = { bound: -Infinity };
    try {
      const fitting = this.fillings.filter(({ shelf, level }) => level <= grid.shelves[shelf].top);
      master.addFillings(fitting.slice(-KEPT_PER_CLASS * grid.sizes.length));
      for (let lps = 0; lps < MOST_LPS; lps++) {
        await this.timer.pause();
        const solution = await master.solve(this.timer.secondsLeft);
        if (!solution || isDone(solution.objective, best.bound)) break;
        const { objective, duals } = solution;
        const { bound, fillings, copies } = this.price(grid, costs, duals, master.volume);
        if (bound > best.bound) best = { bound, duals };
        if (isDone(objective, best.bound)) break;
        if (master.addFillings(fillings) + master.addSplits((unit) => copies[unit]) === 0) break;
      }
    } finally {
      master.dispose();
    }
    this.fillings = master.fillings;
    return best.duals && best.bound > floor ? certificateOf(grid, best.duals) : undefined;
  }

  /** The best answers to the duals, and the bound on the LP that follows. */
  private price(
    grid: JobGrid,
    costs: readonly Float64Array[],
    duals: JobDuals,
    volume: number,
  ): { bound: number; fillings: ShelfFilling[]; copies: Int32Array } {
    const { prices, copyPrice, slope } = duals;
    let bound = slope * volume - copyPrice * this.problem.mostCopies;
    const copies = grid.tariffOf.map((_, unit) => {
      const split = grid.cheapestSplit(unit, prices, copyPrice);
      bound += split.paid;
      return split.copies;
    });
    const isTelling = tellingClasses(grid, prices);
    const fillings = grid.shelves.flatMap(({ classes: all, machines, slots }, shelf) => {
      const classes = all.filter((k) => isTelling[k]);
      const pick = (values: ArrayLike<number>): number[] => classes.map((k) => values[k]);
      const perMachine = duals.perMachine[shelf];
      const found = this.pricer.price(
        { sizes: pick(grid.sizes), counts: pick(grid.counts), machines: 1, volume, ...(slots < Infinity && { slots }) },
        costs[shelf],
        { prices: pick(prices), slope, perMachine },
      );
      bound += machines.length * (perMachine + Math.min(0, found[0].reducedCost));
      return found
        .filter(({ reducedCost }) => reducedCost < -LEAST_GAIN)
        .map((filling): ShelfFilling => ({
          shelf,
          classes: filling.classes.map((k) => classes[k]),
          level: filling.level,
        }));
    });
    return { bound, fillings, copies };
  }
}

/** A class tells a knapsack nothing if smaller pieces at its price are already enough to fill any machine. */
function tellingClasses({ sizes, counts, starts, shelves }: JobGrid, prices: readonly number[]): boolean[] {
  let [price, wanted] = [0, 0];
  return sizes.map((size, k) => {
    if (starts.includes(k)) [price, wanted] = [0, 0];
    if (prices[k] !== price) {
      price = prices[k];
      wanted = Math.max(...shelves.map(({ slots, top }) => Math.min(slots, Math.floor(top / size))), 1);
    }
    const isTelling = wanted > 0;
    wanted -= counts[k];
    return isTelling;
  });
}

function certificateOf(grid: JobGrid, { prices, copyPrice }: JobDuals): JobPrices {
  const short = (value: number): number => (Math.abs(value) < 1e-50 ? 0 : Number(value.toPrecision(9)));
  const isTelling = tellingClasses(grid, prices);
  const tariffs = grid.frame.tariffs.map(({ kinds, sizes }, tariff) => {
    const classes = sizes.map((_, k) => grid.starts[tariff] + k).filter((k) => isTelling[k]);
    return { kinds, sizes: classes.map((k) => grid.sizes[k]), prices: classes.map((k) => short(prices[k])) };
  });
  return { kind: "job-prices", ...grid.frame, tariffs, copyPrice: short(copyPrice) };
}
