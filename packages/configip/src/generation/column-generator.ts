import type { Backend } from "@poi/solver-adapters";
import { cheapestFillings, solveCore } from "./core.js";
import { mostPairsIn, reducedCost, type CoveringProblem, type Duals, type Filling } from "./covering.js";
import { Master, type MasterSolution } from "./master.js";
import { brokenOddSets } from "./odd-sets.js";
import { Pricer } from "./pricing.js";
import { priceByWalk } from "./walk.js";

export interface GenerationOptions {
  /** The cost of each level from 0 to the highest allowed: not negative, and scaled so that 0.01 hardly matters. */
  readonly costs: Float64Array;
  /** Ends the generation once the LP's optimum is known this closely. Default 0.01. */
  readonly tolerance?: number;
  /** Ends it after this many LPs. Default 200. */
  readonly iterations?: number;
  /** Awaited between LPs. It may throw to end the work, and returns the seconds that the next LP may take. */
  readonly pause?: () => Promise<number>;
}

export interface WholeOptions {
  /** The classes on each machine in the best solution known. */
  readonly start: readonly (readonly number[])[];
  /** The most fillings to choose from. */
  readonly fillings: number;
  readonly nodeLimit: number;
  /** The cost of a machine, which may be more exact than the cost of its level. */
  readonly costOf: (classes: readonly number[]) => number;
}

export interface Relaxation {
  /** The cost of `used`, a fractional solution. */
  readonly objective: number;
  readonly used: MasterSolution["used"];
  /** No solution costs less, by the backend's arithmetic; with odd sets, unless pricing was cut short. For a proof, value the prices yourself. */
  readonly bound: number;
  /** The duals that give that bound. */
  readonly duals: Duals;
}

/** Pricing looks this far from the LP's duals towards the best ones so far, which damps their swings. */
const SMOOTHING = 0.5;
const ITERATIONS_IN_DIVE = 12;

/** Column generation for the configuration program, for any cost of the load. Fillings are kept between calls. */
export class ColumnGenerator {
  private readonly master: Master;
  private readonly pricer = new Pricer();

  /** `start` should hold a whole solution; more fillings save iterations. */
  constructor(
    private readonly backend: Backend,
    private readonly problem: CoveringProblem,
    start: readonly Filling[] = [],
  ) {
    this.master = new Master(backend, problem);
    this.master.add(start);
  }

  /** Solves the LP. Undefined if the backend could not. */
  relax(options: GenerationOptions): Promise<Relaxation | undefined> {
    return this.generate(this.problem, options);
  }

  /**
   * Adds the rows of a few odd sets that the last relaxation breaks, and drops the rows that did not bind it. The next
   * relaxation is then nearer to a whole solution. False if there are none to add.
   */
  tighten({ used, duals }: Relaxation): boolean {
    const binding = (duals.oddSets ?? []).filter(({ penalty }) => penalty > 0).map(({ classes }) => classes);
    const broken = brokenOddSets(this.problem.counts, used, binding);
    if (broken.length > 0) this.master.setOddSets([...binding, ...broken]);
    return broken.length > 0;
  }

  /**
   * Looks for a whole solution: fixes the machines that the LP is surest of, and solves again for the rest.
   * `random` varies the choice. Returns the classes on each machine; no job
   * appears twice, but some may be left out if the backend fails or they fit nowhere.
   */
  async dive(options: GenerationOptions, random: () => number = () => 1): Promise<number[][]> {
    const placed: number[][] = [];
    let left = this.problem;
    const fix = (filling: Filling): void => {
      const [classes, rest] = without(left, filling);
      placed.push(classes);
      left = rest;
    };
    while (left.machines > 0) {
      const relaxation = await this.generate(left, { ...options, iterations: ITERATIONS_IN_DIVE });
      if (!relaxation || relaxation.used.length === 0) break;
      const { used } = relaxation;
      const before = left.machines;
      for (const { filling, machines } of used) {
        for (let whole = Math.floor(machines + 1e-6); whole > 0 && left.machines > 0; whole--) fix(filling);
      }
      if (left.machines < before) continue;
      // A filling with a job that is already placed is worth less than the LP thinks.
      const ranked = used.map(({ filling, machines }) => {
        const fits = without(left, filling)[0].length === filling.classes.length;
        return { filling, score: machines * (1 + random() / 2) + (fits ? 1 : 0) };
      });
      fix(ranked.reduce((a, b) => (b.score > a.score ? b : a)).filling);
    }
    return placed;
  }

  /**
   * Solves the configuration IP over the fillings of least reduced cost, and those of a known solution. Returns the
   * classes on each machine, or undefined if the backend finds no solution.
   */
  async solveWhole(options: GenerationOptions, whole: WholeOptions): Promise<(readonly number[])[] | undefined> {
    const { start, fillings: most, nodeLimit, costOf } = whole;
    const relaxation = await this.relax(options);
    if (!relaxation) return undefined;
    const room = start.reduce((sum, classes) => sum + costOf(classes), 0) - relaxation.bound;
    const fillings = cheapestFillings(this.problem, options.costs, relaxation.duals, most, room);
    const timeLimitSeconds = (await options.pause?.()) ?? Infinity;
    return solveCore(this.backend, this.problem, { fillings, start }, costOf, { timeLimitSeconds, nodeLimit });
  }

  /** Frees the backend's model. The generator opens it again if it is used. */
  dispose(): void {
    this.master.dispose();
  }

  private async generate(problem: CoveringProblem, options: GenerationOptions): Promise<Relaxation | undefined> {
    const { costs, tolerance = 0.01, iterations = 200, pause } = options;
    this.master.pose(problem, costs);
    let best: { bound: number; duals: Duals } | undefined;
    let solution: MasterSolution | undefined;
    for (let iteration = 0; iteration < iterations; iteration++) {
      solution = await this.master.solve((await pause?.()) ?? Infinity);
      if (!solution) return undefined;
      // Costs are not negative, so prices of 0 prove this much.
      best ??= { bound: 0, duals: { prices: problem.sizes.map(() => 0), slope: 0, perMachine: 0 } };
      let added = 0;
      for (const share of best.bound > 0 ? [SMOOTHING, 0] : [0]) {
        if (added > 0 || solution.objective - best.bound <= tolerance) break;
        const duals = mix(solution.duals, best.duals, share);
        const found = duals.oddSets?.some(({ penalty }) => penalty > 0)
          ? priceByWalk(problem, costs, duals)
          : this.pricer.price(problem, costs, duals);
        const bound = dualObjective(problem, duals) + problem.machines * Math.min(0, found[0].reducedCost);
        if (bound > best.bound) best = { bound, duals };
        const { duals: own } = solution;
        added = this.master.add(found.filter((filling) => reducedCost(filling, costs, own) < -1e-7));
      }
      if (added === 0 || solution.objective - best.bound <= tolerance) break;
    }
    return (
      solution && best && { objective: solution.objective, used: solution.used, bound: best.bound, duals: best.duals }
    );
  }
}

function mix(from: Duals, to: Duals, share: number): Duals {
  const between = (a: number, b: number): number => a + share * (b - a);
  return {
    prices: from.prices.map((price, k) => between(price, to.prices[k])),
    slope: between(from.slope, to.slope),
    perMachine: between(from.perMachine, to.perMachine),
    oddSets: from.oddSets?.map((set, s) => ({ ...set, penalty: between(set.penalty, to.oddSets?.[s].penalty ?? 0) })),
  };
}

function dualObjective({ counts, machines, volume }: CoveringProblem, duals: Duals): number {
  const { prices, slope, perMachine, oddSets = [] } = duals;
  const refund = oddSets.reduce((sum, { classes, penalty }) => sum + penalty * mostPairsIn(classes, counts), 0);
  return counts.reduce((sum, count, k) => sum + count * prices[k], machines * perMachine + volume * slope) - refund;
}

/** The jobs of a filling that are still to be placed, and the problem once a machine has taken them. */
function without(problem: CoveringProblem, { classes, level }: Filling): [number[], CoveringProblem] {
  const { sizes } = problem;
  const counts = [...problem.counts];
  const taken = classes.filter((k) => counts[k] > 0 && counts[k]--);
  const sizeLeft = counts.reduce((sum, count, k) => sum + count * sizes[k], 0);
  return [
    taken,
    { ...problem, counts, machines: problem.machines - 1, volume: Math.max(sizeLeft, problem.volume - level) },
  ];
}
