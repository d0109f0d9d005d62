import { gapOf, machineLoads, SpecError } from "@poi/bounds";
import type { Placement, PlacementPlan, PlacementProblem, Plan } from "@poi/bounds";
import { greedyPlacement, twoStepPlacement } from "@poi/placement";
import { InputError, isPlacement, lpt, placementProblemOf, solve } from "@poi/ptas";
import type { PlacementOptions, RunOptions, SolveOptions } from "@poi/ptas";
import { graham, hashing, roundRobin } from "./baselines.js";
import { checkRates } from "./checks.js";
import { largest, valueOf } from "./value.js";

export interface CompareOptions extends RunOptions, Pick<SolveOptions, "epsilon" | "objective" | "onProgress"> {
  readonly rates: ArrayLike<number>;
  readonly machines: number;
  /** What hashing hashes. Default: each job's index. */
  readonly names?: readonly string[];
  /** When each job reaches Graham's rule and round robin: 0 is first. Default: in the order given. */
  readonly turns?: ArrayLike<number>;
}

export type ComparePlacementOptions = PlacementOptions & Pick<CompareOptions, "turns">;

export interface MethodResult {
  readonly method: "poi" | "lpt" | "graham" | "round-robin" | "hashing";
  readonly expectedMaxLoad: number;
  readonly largestMeanLoad: number;
  /** The mean load of each machine. */
  readonly loads: Float64Array;
  /** Against the plan's lower bound. */
  readonly gap: number;
}

/** `expectedMaxLoad` and `largestMeanLoad` are in load ÷ capacity. */
export interface PlacementMethodResult extends Omit<MethodResult, "method"> {
  /**
   * `greedy` is LPT with an eye on the capacities and the rules. The four common rules know of neither. With copies,
   * `two-step` gives each to the job with the highest rate a copy, and then packs them by LPT within the slots.
   */
  readonly method: MethodResult["method"] | "greedy" | "two-step";
  readonly placement: Placement;
  /** The first rule that it breaks, if any. Its gap may then be below 0. */
  readonly breaks?: string;
}

export interface Comparison {
  readonly plan: Plan;
  /** The plan first, then the four rules. */
  readonly methods: readonly MethodResult[];
}

export interface PlacementComparison {
  readonly plan: PlacementPlan;
  /** The plan first, then the baselines. */
  readonly methods: readonly PlacementMethodResult[];
}

/** As below, with a cluster, rules, copies or a history. It adds a greedy baseline that heeds the rules. */
export function compare(options: ComparePlacementOptions): Promise<PlacementComparison>;
/** Solves the instance, and values four common rules on the same jobs. */
export function compare(options: CompareOptions): Promise<Comparison>;
export function compare(options: ComparePlacementOptions | CompareOptions): Promise<PlacementComparison | Comparison> {
  return isPlacement(options) ? comparePlacements(options) : compareIdentical(options);
}

async function compareIdentical(options: CompareOptions): Promise<Comparison> {
  const { rates, machines, names } = options;
  if (names && names.length !== rates.length) {
    throw new InputError(`There are ${rates.length} rates but ${names.length} names`);
  }
  checkRates(rates);
  checkTurns(options.turns, rates.length);
  const plan = await solve(options);
  const methods = [["poi", plan.assignment] as const, ...commonRules(options)].map(([method, assignment]) => {
    const loads = machineLoads(rates, assignment, machines);
    const expectedMaxLoad = method === "poi" ? plan.expectedMaxLoad : valueOf(loads, plan.objective);
    const gap = gapOf(expectedMaxLoad, plan.lowerBound);
    return { method, expectedMaxLoad, largestMeanLoad: largest(loads), loads, gap };
  });
  return { plan, methods };
}

async function comparePlacements(options: ComparePlacementOptions): Promise<PlacementComparison> {
  const problem = placementProblemOf(options);
  checkTurns(options.turns, problem.jobs);
  const plan = await solve(options);
  const resultOf = (method: PlacementMethodResult["method"], placement: Placement): PlacementMethodResult => {
    const loads = problem.loadsOf(placement);
    const expectedMaxLoad = problem.valueOf(placement);
    const largestMeanLoad = largest(loads.map((load, machine) => load / problem.capacities[machine]));
    const gap = gapOf(expectedMaxLoad, plan.lowerBound);
    const breaks = firstBreakOf(problem, placement);
    return { method, expectedMaxLoad, largestMeanLoad, loads, gap, placement, ...(breaks && { breaks }) };
  };
  const common = commonRules({ ...options, rates: problem.jobRates, machines: problem.machines });
  const methods = [
    resultOf("poi", { assignment: plan.assignment, extraCopies: plan.extraCopies }),
    resultOf("greedy", await greedyPlacement(problem)),
    ...(options.copies === undefined ? [] : [resultOf("two-step", twoStepPlacement(problem))]),
    ...common.map(([method, assignment]) => resultOf(method, { assignment })),
  ];
  return { plan, methods };
}

export function firstBreakOf(problem: PlacementProblem, placement: Placement): string | undefined {
  try {
    return problem.breaksOf(placement, 1).at(0)?.message;
  } catch (error) {
    // Two copies of a job on one machine are no placement at all.
    if (error instanceof SpecError) return `copies: ${error.message}`;
    throw error;
  }
}

function checkTurns(turns: ArrayLike<number> | undefined, jobs: number): void {
  if (!turns) return;
  const taken = new Uint8Array(jobs);
  for (let job = 0; job < turns.length; job++) taken[turns[job]] = 1;
  if (turns.length !== jobs || taken.includes(0)) throw new InputError(`turns must hold each of 0 to ${jobs - 1} once`);
}

function commonRules(
  options: Pick<CompareOptions, "rates" | "machines" | "names" | "turns">,
): [method: MethodResult["method"], assignment: Int32Array][] {
  const { rates, machines, names, turns } = options;
  const inTurn = new Float64Array(rates.length);
  for (let job = 0; job < rates.length; job++) inTurn[turns?.[job] ?? job] = rates[job];
  const byJob = (byTurn: Int32Array): Int32Array => (turns ? byTurn.map((_, job) => byTurn[turns[job]]) : byTurn);
  return [
    ["lpt", lpt({ rates, machines })],
    ["graham", byJob(graham(inTurn, machines))],
    ["round-robin", byJob(roundRobin(rates.length, machines))],
    ["hashing", hashing(names ?? Array.from(rates, (_, job) => String(job)), machines)],
  ];
}
