import {
  chanceOfOverflow,
  gapOf,
  machineLoads,
  type CapacityClaims,
  type Certificate,
  type Objective,
  type PlacementCapacityClaims,
  type PlacementPlan,
  type Plan,
  type Rule,
} from "@poi/bounds";
import { expectedMax, machineOverflowProbabilities, overflowProbability } from "@poi/prob";
import { fitCapacity, InputError, isPlacement, LIMITS, solve, type Progress, type RunOptions } from "@poi/ptas";
import { checkRates } from "./checks.js";
import { Budget } from "./budget.js";

const MOST_BLAMED = 5;

/** The budgets of the passes that narrow the number of machines. Only the last may take long. */
const PASS_ROUNDS = [0, 2, Infinity];

/** Up to this many jobs the whole first pass takes moments, so it runs even when the time is up. */
const QUICK_JOBS = 10_000;

/** The budget for the bound on the expected maximum, which is not what was asked. */
const BOUND_ROUNDS = 4;

export interface SizeOptions extends RunOptions {
  readonly rates: ArrayLike<number>;
  /** The most arrivals that a machine can take in a window. */
  readonly capacity: number;
  /** The most that the chance of any machine getting more may be. */
  readonly risk: number;
  /** Default `poisson`. With `deterministic` every load must be within the capacity, so `risk` must be 0. */
  readonly objective?: Objective;
  readonly slots?: number;
  /** Decides the plan's `status` only. Default 0.001. */
  readonly epsilon?: number;
  /** Called many times a second. */
  readonly onProgress?: (progress: SizeProgress) => void;
}

export interface SizePlacementOptions extends SizeOptions {
  /** Those that need no cluster: not `only`, nor a ceiling for each machine. */
  readonly rules: readonly Rule[];
  /** The jobs' names, for messages. */
  readonly names?: readonly string[];
}

export interface SizeProgress extends Pick<Progress, "seconds"> {
  /** The fewest machines that are known to do. */
  readonly enough: number;
  /** The most that are proved not to. */
  readonly tooFew: number;
}

export interface SizedPlan extends Plan, CapacityClaims {
  readonly capacity: number;
  readonly risk: number;
  readonly overflowProbability: number;
  readonly minimal: boolean;
}

export interface SizedPlacement
  extends
    PlacementPlan,
    Omit<SizedPlan, keyof Plan | "minimalCertificate">,
    Pick<PlacementCapacityClaims, "minimalCertificate"> {}

export interface BlamedJob {
  readonly job: number;
  /** With a machine to itself. */
  readonly overflowProbability: number;
}

/** No number of machines meets the risk. */
export class UnreachableRiskError extends InputError {
  constructor(
    /** With a machine for each job, which no plan beats. */
    readonly leastRisk: number,
    /** The jobs likeliest to overflow, worst first. */
    readonly blame: readonly BlamedJob[],
  ) {
    super(`No number of machines is enough: with one for each job the risk is still ${leastRisk.toPrecision(3)}`);
  }
}

/** −log P(Poi(μ) ≤ capacity) is convex and 0 at 0, so sharing a machine never lowers the risk. */
function checkReachable({ rates, capacity, risk, objective = "poisson" }: SizeOptions): void {
  const leastRisk = rates.length === 0 ? 0 : chanceOfOverflow(objective, capacity, rates);
  if (leastRisk <= risk) return;
  const chances =
    objective === "poisson"
      ? machineOverflowProbabilities(capacity, rates)
      : Float64Array.from(rates, (rate) => chanceOfOverflow(objective, capacity, [rate]));
  const worst: number[] = [];
  for (let job = 0; job < rates.length; job++) {
    if (worst.length === MOST_BLAMED && rates[job] <= rates[worst[MOST_BLAMED - 1]]) continue;
    worst.push(job);
    worst.sort((a, b) => rates[b] - rates[a]).splice(MOST_BLAMED);
  }
  const blame = worst.map((job) => ({ job, overflowProbability: chances[job] }));
  // A job that adds next to nothing is not to blame.
  const least = blame[0].overflowProbability / 1000;
  throw new UnreachableRiskError(
    leastRisk,
    blame.filter((job) => job.overflowProbability >= least),
  );
}

/** The fewest machines that would do if load could be split at will: where the search starts. */
function fewestIfDivisible(total: number, most: number, { capacity, risk, objective }: SizeOptions): number {
  if (objective === "deterministic") return Math.min(most, Math.ceil(total / capacity) || 1);
  let [tooFew, enough] = [0, most];
  while (enough - tooFew > 1) {
    const machines = Math.floor((tooFew + enough) / 2);
    if (overflowProbability(capacity, [total / machines], [machines]) <= risk) enough = machines;
    else tooFew = machines;
  }
  return enough;
}

interface Fit {
  readonly machines: number;
  readonly assignment: Int32Array;
  readonly minimal: boolean;
  readonly minimalCertificate?: Certificate;
}

async function findFewestMachines(options: SizeOptions, total: number, budget: Budget): Promise<Fit> {
  const { rates, capacity, risk, slots, objective } = options;
  let enough = Math.max(1, rates.length);
  let assignment: Int32Array = new Int32Array(rates.length).map((_, job) => job);
  // No machines, or too few slots, is impossible by counting and needs no certificate.
  let impossible = Math.max(1, Math.ceil(rates.length / (slots ?? Infinity))) - 1;
  let minimalCertificate: Certificate | undefined;

  for (const rounds of PASS_ROUNDS) {
    let failed = impossible;
    // The first pass gallops up from an estimate. The last steps down, since each question may take all the time.
    let guess = rounds === 0 ? fewestIfDivisible(total, enough, options) - 1 : Infinity;
    for (let stride = 1; enough - failed > 1; stride *= 2) {
      if (budget.clock.ending && (rounds > 0 || rates.length > QUICK_JOBS)) {
        if (rounds > 0 || enough < rates.length) break;
        // Nothing better than a machine for each job is known yet, so hurry to a count that fits.
        stride = Math.max(stride, Math.ceil(failed / 8));
        guess = Math.min(Math.max(guess, failed + stride), enough - 1);
      }
      const middle = Math.floor((failed + enough) / 2);
      const machines = rounds === Infinity ? enough - 1 : Math.max(failed + 1, Math.min(guess, middle));
      const fit = await fitCapacity({ rates, machines, slots, capacity, risk, objective, ...budget.run(rounds) });
      if (fit.status === "fits") [enough, assignment] = [machines, fit.assignment];
      else failed = machines;
      if (fit.status === "impossible") [impossible, minimalCertificate] = [machines, fit.certificate];
      guess = Math.max(guess, machines + stride);
    }
  }
  const minimal = impossible === enough - 1;
  return { machines: enough, assignment, minimal, ...(minimal && minimalCertificate && { minimalCertificate }) };
}

/** As below, under rules. */
export function size(options: SizePlacementOptions): Promise<SizedPlacement>;
/**
 * The fewest machines for which the chance that any gets more than `capacity` is at most `risk`.
 * The plan always meets the risk; `minimal` says whether one machine fewer was proved impossible.
 *
 * @throws UnreachableRiskError when no number of machines is enough.
 */
export function size(options: SizeOptions): Promise<SizedPlan>;
export async function size(options: SizeOptions): Promise<SizedPlacement | SizedPlan> {
  if (isPlacement(options as object)) throw new InputError("size takes no rules");
  const { rates, capacity, risk, slots, epsilon = 0.001, objective = "poisson" } = options;
  const total = checkRates(rates);
  if (!(capacity >= 0 && capacity < Infinity)) {
    throw new InputError(`capacity must be a finite number of at least 0, got ${capacity}`);
  }
  if (objective === "deterministic") {
    if (risk !== 0) throw new InputError(`deterministic loads leave no risk, so it must be 0, got ${risk}`);
  } else if (!(risk > 0 && risk < 1)) throw new InputError(`risk must be above 0 and below 1, got ${risk}`);
  if (slots !== undefined && !(Number.isInteger(slots) && slots >= 1)) {
    throw new InputError(`slots must be a whole number of at least 1, got ${slots}`);
  }
  if (!(epsilon >= LIMITS.leastEpsilon && epsilon < 1)) {
    throw new InputError(`epsilon must be at least ${LIMITS.leastEpsilon} and below 1, got ${epsilon}`);
  }
  checkReachable(options);

  const budget = new Budget(options);
  const { machines, assignment: fitting, ...minimality } = await findFewestMachines(options, total, budget);
  const solved = await solve({ rates, machines, slots, epsilon, objective, ...budget.run(BOUND_ROUNDS) });
  // The least expected maximum and the least risk need not come from the same plan.
  const solvedFits = chanceOfOverflow(objective, capacity, machineLoads(rates, solved.assignment, machines)) <= risk;
  const assignment = solvedFits ? solved.assignment : fitting;
  const loads = machineLoads(rates, assignment, machines);
  const expectedMaxLoad =
    objective === "poisson" ? expectedMax(loads) : loads.reduce((most, load) => Math.max(most, load), 0);
  const gap = gapOf(expectedMaxLoad, solved.lowerBound);
  return {
    ...solved,
    status: gap <= epsilon ? "certified" : (budget.clock.ending ?? "unproven"),
    expectedMaxLoad,
    gap,
    loads: Array.from(loads),
    assignment,
    capacity,
    risk,
    overflowProbability: chanceOfOverflow(objective, capacity, loads),
    ...minimality,
  };
}
