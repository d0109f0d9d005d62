import { chanceOfOverflow, gapOf, machineLoads, type PlacementPlan, type Plan } from "@poi/bounds";
import { fitCapacity, InputError, isPlacement, LIMITS, solve } from "@poi/ptas";
import { Budget } from "../budget.js";
import { checkRates } from "../checks.js";
import { valueOf } from "../value.js";
import { findFewestMachines, type Fit } from "./fewest-machines.js";
import type { SizedPlacement, SizedPlan, SizeOptions, SizePlacementOptions } from "./options.js";
import { checkReachable } from "./reachable.js";
import { RuledSizing } from "./under-rules.js";

/** The budget for the bound on the expected maximum, which is not what was asked. */
const BOUND_ROUNDS = 4;

/** As below, under rules. @throws ImpossibleError if no number of machines keeps them, or NoPlanError. */
export function size(options: SizePlacementOptions): Promise<SizedPlacement>;
/**
 * The fewest machines for which the chance that any gets more than `capacity` is at most `risk`.
 * The plan always meets the risk; `minimal` says whether one machine fewer was proved impossible.
 *
 * @throws UnreachableRiskError when no number of machines is enough.
 */
export function size(options: SizeOptions): Promise<SizedPlan>;
export async function size(options: SizePlacementOptions | SizeOptions): Promise<SizedPlacement | SizedPlan> {
  const budget = new Budget(options);
  const totalRate = checkRates(options.rates);
  checkOptions(options);
  return isPlacement(options) ? sizeUnderRules(options, budget) : sizeIdentical(options, totalRate, budget);
}

async function sizeIdentical(options: SizeOptions, totalRate: number, budget: Budget): Promise<SizedPlan> {
  const { rates, capacity, risk, slots, epsilon, objective } = options;
  checkReachable(options);
  const most = Math.max(1, rates.length);
  const fallback = new Int32Array(rates.length).map((_, job) => job);
  const ask = (machines: number, rounds: number): ReturnType<typeof fitCapacity> =>
    fitCapacity({ rates, machines, slots, capacity, risk, objective, ...budget.run(rounds) });
  const found = await findFewestMachines({ totalRate, least: 1, most, fallback, ask }, options, budget);
  const fit = found ?? { machines: most, assignment: fallback, minimal: false };
  const solved = await solve({ rates, machines: fit.machines, slots, epsilon, objective, ...budget.run(BOUND_ROUNDS) });
  return sized(solved, fit, options, budget);
}

async function sizeUnderRules(options: SizePlacementOptions, budget: Budget): Promise<SizedPlacement> {
  const sizing = new RuledSizing(options, budget);
  const fit = await findFewestMachines(sizing, options, budget);
  if (!fit) throw sizing.failure;
  const start = { assignment: fit.assignment };
  const { epsilon } = options;
  return sized(
    await solve({ ...sizing.specOn(fit.machines), epsilon, start, ...budget.run(BOUND_ROUNDS) }),
    fit,
    options,
    budget,
  );
}

/** The least expected maximum and the least risk need not come from the same plan. */
function sized<Solved extends Plan | PlacementPlan, Proof>(
  solved: Solved,
  fit: Fit<Proof>,
  { rates, capacity, risk, objective = "poisson" }: SizeOptions,
  { clock }: Budget,
): Solved & Fit<Proof> & Pick<SizedPlan, "capacity" | "risk" | "overflowProbability"> {
  const solvedFits =
    chanceOfOverflow(objective, capacity, machineLoads(rates, solved.assignment, fit.machines)) <= risk;
  const assignment = solvedFits ? solved.assignment : fit.assignment;
  const loads = machineLoads(rates, assignment, fit.machines);
  const expectedMaxLoad = valueOf(loads, objective);
  const gap = gapOf(expectedMaxLoad, solved.lowerBound);
  const status = gap <= solved.epsilon ? "certified" : (clock.ending ?? "unproven");
  const plan: Solved = { ...solved, status, expectedMaxLoad, gap, loads: Array.from(loads) };
  const overflowProbability = chanceOfOverflow(objective, capacity, loads);
  return Object.assign(plan, { ...fit, assignment }, { capacity, risk, overflowProbability });
}

function checkOptions({ capacity, risk, slots, epsilon = 0.001, objective }: SizeOptions): void {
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
}
