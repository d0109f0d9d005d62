import { gapOf, machineLoads, type Break, type Placement, type PlacementPlan, type Plan } from "@poi/bounds";
import { checkPlacement, InputError, isPlacement, placementProblemOf, solve } from "@poi/ptas";
import type { PlacementOptions, SolveOptions } from "@poi/ptas";
import { checkAssignment } from "./checks.js";
import { valueOf } from "./value.js";

/** The solve is only there to tighten the bound, so it gets a fixed, modest amount of work. */
const ROUNDS = 4;
const MOST_BREAKS = 1000;
const BREAKS_NAMED = 20;

export interface Evaluation<Result> {
  /** The given placement, with its value and a bound on the best. */
  readonly plan: Result;
  /** The plan of the short solve that gave the bound. */
  readonly best: Result;
}

/** The placement to be valued breaks rules. */
export class BrokenRulesError extends InputError {
  constructor(
    /** Up to the first thousand. */
    readonly breaks: readonly Break[],
  ) {
    const lines = breaks.slice(0, BREAKS_NAMED).map(({ message }) => message);
    const rest = breaks.length - lines.length;
    if (rest > 0) lines.push(`and ${breaks.length === MOST_BREAKS ? "at least " : ""}${rest} more`);
    super(`The assignment breaks its rules:\n  ${lines.join("\n  ")}`);
  }
}

type IdenticalOptions = Omit<SolveOptions, "method" | "delta" | "forceCase"> & Pick<Placement, "assignment">;

/** As below, with a cluster, rules, copies or a history. @throws BrokenRulesError if the placement breaks a rule. */
export function evaluate(options: PlacementOptions & Placement): Promise<Evaluation<PlacementPlan>>;
/** Values an assignment, and bounds how far it is from the best. @throws InputError if it is invalid. */
export function evaluate(options: IdenticalOptions): Promise<Evaluation<Plan>>;
export async function evaluate(
  options: (PlacementOptions & Placement) | IdenticalOptions,
): Promise<Evaluation<PlacementPlan | Plan>> {
  return isPlacement(options) ? evaluatePlacement(options) : evaluateIdentical(options);
}

async function evaluatePlacement(options: PlacementOptions & Placement): Promise<Evaluation<PlacementPlan>> {
  const { assignment, extraCopies = [] } = options;
  const start = { assignment, extraCopies };
  const problem = placementProblemOf(options);
  const breaks = checkPlacement(problem, start, MOST_BREAKS);
  if (breaks.length > 0) throw new BrokenRulesError(breaks);
  const best = await solve({ ...options, start, maxRounds: options.maxRounds ?? ROUNDS });
  // What held-out windows showed is about the new plan.
  const { heldOut, ...solved } = best;
  const plan = withFigures(solved, assignment, problem.loadsOf(start), problem.valueOf(start));
  return { plan: best.extraCopies ? { ...plan, extraCopies } : plan, best };
}

async function evaluateIdentical(options: IdenticalOptions): Promise<Evaluation<Plan>> {
  const { rates, machines, assignment, slots = Infinity } = options;
  const best = await solve({ ...options, maxRounds: options.maxRounds ?? ROUNDS });
  checkAssignment(assignment, rates.length, machines, 0);
  const held = new Int32Array(machines);
  const overfull = assignment.find((machine) => ++held[machine] > slots);
  if (overfull !== undefined) {
    throw new InputError(`Machine ${overfull} holds more than ${slots} jobs`, { at: { machine: overfull } });
  }
  const loads = machineLoads(rates, assignment, machines);
  return { plan: withFigures(best, assignment, loads, valueOf(loads, best.objective)), best };
}

/** A certificate speaks of the problem alone, so the solve's holds for any other plan too. */
function withFigures<Result extends Plan | PlacementPlan>(
  solved: Result,
  assignment: Int32Array,
  loads: Float64Array,
  expectedMaxLoad: number,
): Result {
  const lowerBound = Math.min(solved.lowerBound, expectedMaxLoad);
  const gap = gapOf(expectedMaxLoad, lowerBound);
  const status = gap <= solved.epsilon ? "certified" : "unproven";
  return { ...solved, status, expectedMaxLoad, lowerBound, gap, loads: Array.from(loads), assignment };
}
