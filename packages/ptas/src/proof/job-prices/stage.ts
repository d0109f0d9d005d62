import { copyCounts, JobGrid, Splits, visitCopies, type MachineCost, type Shelf } from "@poi/bounds";
import type { Valued } from "@poi/placement";
import type { Backend } from "@poi/solver-adapters";
import type { Ledger } from "../ledger.js";
import { frameFor, type Fineness } from "./frame.js";
import { JobPriceFinder } from "./generation.js";
import type { ShelfFilling } from "./master.js";

/** At level 0. Each level has twice the cells, and √2 times the classes. */
const FIRST: Fineness = { cells: 2000, classes: 160 };
const MOST: Fineness = { cells: 2 ** 17, classes: 1600 };
/** Limits the knapsacks of one pricing: shelves × classes × cells × slots. It doubles with the level. */
const KNAPSACK_WORK = 4e7;
/** The search for the peak ends within this share of the gap that is left. */
const PEAK_PRECISION = 1 / 4;
/** Likewise an LP for the costs. */
const COST_PRECISION = 1 / 50;
const COST_LPS = 3;
const KNOTS_PER_DEVIATION = 8;

/** Bound 3: first for the largest mean load, and then for the costs of the Poisson objective. */
export class JobPriceStage {
  private readonly splits: Splits;

  constructor(
    private readonly ledger: Ledger,
    private readonly backend: () => Promise<Backend>,
  ) {
    this.splits = new Splits(ledger.problem);
  }

  async work(level: number, best: Valued): Promise<void> {
    const { problem, cutoff, value } = this.ledger;
    const { capacities } = problem;
    const fullest = best.loads.reduce((most, load, machine) => Math.max(most, load / capacities[machine]), 0);
    await this.raisePeak(Math.min(cutoff, fullest), level, best);
    if (problem.objective !== "poisson" || this.ledger.isDone()) return;
    const deviation = Math.min(value, Math.sqrt(value / capacities.reduce((a, b) => Math.min(a, b))));
    await this.priceCosts(1.1 * value + 4 * deviation, level, best);
  }

  /** Tries the highest peak that is of use, and then bisects. */
  private async raisePeak(highest: number, level: number, best: Valued): Promise<void> {
    const { ledger, splits } = this;
    const { problem } = ledger;
    const grid = highest > ledger.bound && this.gridFor(highest, true, level);
    if (!grid) return;
    const finder = new JobPriceFinder(problem, await this.backend(), ledger.timer, this.fillingsOf(grid, best));
    let [low, high] = [ledger.bound, highest];
    for (let peak = high; !ledger.isDone(); peak = (low + high) / 2) {
      const prices = await finder.forPeak(new JobGrid(problem, { ...grid.frame, peak }, splits));
      if (prices) await ledger.offerPrices(prices);
      [low, high] = prices ? [peak, high] : [low, peak];
      if (high - low <= (PEAK_PRECISION * (ledger.value - low)) / 2 ** (level / 2)) return;
    }
  }

  /** The costs follow the bound, so they are priced again while that gains. */
  private async priceCosts(peak: number, level: number, best: Valued): Promise<void> {
    const { ledger } = this;
    const grid = this.gridFor(peak, false, level);
    if (!grid) return;
    const finder = new JobPriceFinder(ledger.problem, await this.backend(), ledger.timer, this.fillingsOf(grid, best));
    for (let lps = 0; lps < COST_LPS && ledger.costOf && !ledger.isDone(); lps++) {
      const { bound, costOf, tolerance } = ledger;
      const costs = grid.shelves.map((shelf) => this.tabulate(costOf(shelf.capacity), shelf, grid.frame.step));
      const prices = await finder.forCosts(grid, costs);
      if (prices) await ledger.offerPrices(prices);
      if (!prices || (lps > 0 && ledger.bound < bound * (1 + tolerance))) return;
    }
  }

  /** Undefined if even a coarse grid would take too long. */
  private gridFor(peak: number, isCapped: boolean, level: number): JobGrid | undefined {
    const { problem } = this.ledger;
    const classes = Math.min(MOST.classes, FIRST.classes * 2 ** (level / 2));
    for (let cells = Math.min(MOST.cells, FIRST.cells * 2 ** level); cells >= FIRST.cells / 4; cells >>= 1) {
      const grid = new JobGrid(
        problem,
        frameFor(problem, this.splits, { peak, isCapped }, { cells, classes }),
        this.splits,
      );
      const areaOf = ({ classes, top, slots }: Shelf): number => classes.length * top * (slots < Infinity ? slots : 1);
      if (grid.shelves.reduce((sum, shelf) => sum + areaOf(shelf), 0) <= KNAPSACK_WORK * 2 ** Math.min(level, 2))
        return grid;
    }
    return undefined;
  }

  /** The machines of a plan, as columns. */
  private fillingsOf(grid: JobGrid, { placement, loads }: Valued): ShelfFilling[] {
    const { units, machines } = this.ledger.problem;
    const counts = copyCounts(placement);
    const held = Array.from({ length: machines }, (): number[] => []);
    visitCopies(placement, (job, machine) => {
      const unit = units.unitOf[job];
      const k = units.jobs.items[units.jobs.starts[unit]] === job ? grid.classOf(unit, counts[job]) : -1;
      if (k >= 0) held[machine].push(k);
    });
    return grid.shelves.flatMap((each, shelf) =>
      each.machines.map((machine) => ({
        shelf,
        classes: held[machine],
        level: Math.ceil(loads[machine] / grid.frame.step),
      })),
    );
  }

  /** In units that hardly matter. A cost is slow to work out, so it is straight between knots and past the last. */
  private tabulate(cost: MachineCost, { capacity, top }: Shelf, step: number): Float64Array {
    const { value, bound, tolerance, problem } = this.ledger;
    const unit = Math.max((tolerance * value) / 4, COST_PRECISION * (value - bound));
    const load = value * capacity;
    const deviation = Math.min(load, Math.sqrt(load));
    const stride = Math.max(1, Math.floor(deviation / KNOTS_PER_DEVIATION / step));
    const costs = new Float64Array(top + 1);
    const first = Math.floor(cost.loadAt(unit / (16 * problem.totalRate)) / step);
    for (let level = first + 1, rise = 0; level <= top; level++) {
      const isKnot = (level - first - 1) % stride === 0 && (rise === 0 || level * step <= load + 8 * deviation);
      if (isKnot) rise = (cost.at((level - 1 + stride) * step) / unit - costs[level - 1]) / stride;
      costs[level] = costs[level - 1] + rise;
    }
    return costs;
  }
}
