import {
  gapOf,
  isDescending,
  lowerBound,
  machineLoads,
  Problem,
  type Objective,
  type PlacementPlan,
  type Plan,
} from "@poi/bounds";
import { Clock, descendingOrder, fillEvenly, inInputOrder, lptOfSorted, withIdleJobs } from "@poi/placement";
import { improve } from "./certified.js";
import { checkSolveOptions, problemOf } from "./limits.js";
import type { Progress, SolveOptions } from "./options.js";
import type { PaperDetails } from "./paper/details.js";
import { isPlacement, type PlacementOptions } from "./placed/options.js";
import { Run, type Goal } from "./run.js";

export interface SolvedPlan extends Plan {
  /** What the paper's method did, if it was asked for. */
  readonly paper?: PaperDetails;
}

/** A plan this close to the bound is no worse than LPT by more, so LPT need not be run. */
const GAP_THAT_SKIPS_LPT = 1e-6;
/** Proofs aim at this share of ε, so that the reported gap stays under ε in floating point. */
const EPSILON_SHARE = 0.99;

type Outcome = Pick<Run, "assignment" | "loads" | "value" | "bound" | "certificate" | "stage"> & {
  readonly stoppedBy: Plan["status"];
  readonly paper?: PaperDetails;
};

type Settings = SolveOptions & { readonly epsilon: number; readonly objective: Objective };

/**
 * Places jobs on a cluster or under rules, with copies or from a history. The plan keeps every rule, whatever its status.
 *
 * @throws InputError if the input is invalid or past a limit; ImpossibleError if the rules are proved to conflict;
 * NoPlanError if the run ends with neither a plan nor that proof.
 */
export function solve(options: PlacementOptions): Promise<PlacementPlan>;
/**
 * Assigns jobs to machines, and proves how close the plan is to the best. With no time limit, the default method
 * always ends certified. A run that is stopped returns its best plan and its true gap.
 *
 * @throws InputError if the input is invalid or past a limit.
 */
export function solve(options: SolveOptions): Promise<SolvedPlan>;
export async function solve(options: PlacementOptions | SolveOptions): Promise<PlacementPlan | SolvedPlan> {
  return isPlacement(options) ? (await import("./placed/solve.js")).solvePlacement(options) : solveIdentical(options);
}

async function solveIdentical(options: SolveOptions): Promise<SolvedPlan> {
  checkSolveOptions(options);
  const { epsilon = 1e-3, objective = "poisson", machines, slots, onProgress } = options;
  const settings = { ...options, epsilon, objective };
  let run: Run | undefined;
  let start: Pick<Progress, "lptValue"> = {};
  const report = (state: Pick<Run, "value" | "bound" | "stage"> | undefined): void => {
    if (state) onProgress?.({ ...progressOf(state, clock), ...start });
  };
  const clock: Clock = new Clock(options.timeLimitSeconds ?? 60, options.signal, () => report(run), options.pace);
  const problem = problemOf(options, objective);

  const outcome =
    (await solveUnsorted(problem, settings)) ??
    (await solveSorted(problem, settings, clock, (started) => {
      start = { lptValue: started.value };
      report((run = started));
    }));
  report(outcome);

  const bound = Math.min(outcome.bound, outcome.value);
  const gap = gapOf(outcome.value, bound);
  return {
    formatVersion: 1,
    status: gap <= epsilon ? "certified" : outcome.stoppedBy,
    objective,
    epsilon,
    machines,
    ...(slots === undefined || slots === Infinity ? {} : { slots }),
    expectedMaxLoad: outcome.value,
    lowerBound: bound,
    gap,
    loads: Array.from(outcome.loads),
    assignment: outcome.assignment,
    certificate: outcome.certificate,
    ...(outcome.paper && { paper: outcome.paper }),
  };
}

function progressOf({ value, bound, stage }: Pick<Run, "value" | "bound" | "stage">, clock: Clock): Progress {
  const lowerBound = Math.min(bound, value);
  return { seconds: clock.seconds, stage, expectedMaxLoad: value, lowerBound, gap: gapOf(value, lowerBound) };
}

/** Ends in linear time when machines hold many jobs and none is big. */
async function solveUnsorted(problem: Problem, settings: Settings): Promise<Outcome | undefined> {
  const { rates, machines, epsilon, objective } = settings;
  const meanLoad = problem.totalRate / machines;
  const gap = Math.min(epsilon, GAP_THAT_SKIPS_LPT);
  if (settings.method === "paper" || settings.slots !== undefined || problem.largestRate >= meanLoad / 2) return;
  // Noise hides a small imbalance d: the expected maximum grows by about z·d²/2σ, with z = √(2 log m) or less.
  const hidden = Math.sqrt(
    (gap * meanLoad * Math.min(meanLoad, Math.sqrt(meanLoad))) / Math.sqrt(2 * Math.log(machines) + 1),
  );
  const tolerance = Math.max(gap * meanLoad, objective === "poisson" ? hidden : 0);
  const assignment = fillEvenly(rates, machines, meanLoad, tolerance);
  if (!assignment) return;

  const loads = machineLoads(rates, assignment, machines);
  const certificate = { kind: "water-filling" } as const;
  const [value, bound] = [problem.value(loads), await lowerBound(problem, certificate)];
  if (gapOf(value, bound) > gap) return;
  return { assignment, loads, value, bound, certificate, stage: "greedy", stoppedBy: "certified" };
}

async function solveSorted(
  given: Problem,
  settings: Settings,
  clock: Clock,
  onStart: (run: Run) => void,
): Promise<Outcome> {
  const { machines, slots = Infinity, epsilon, objective } = settings;
  const { rates } = settings;
  // The command gives its rates in order.
  const { sorted, order } =
    rates instanceof Float64Array && isDescending(rates) ? { sorted: rates } : descendingOrder(rates);
  const problem = order ? new Problem({ rates: sorted, machines, slots, measure: objective }) : given;
  const goal: Goal = {
    isMet: (value, bound) => gapOf(value, bound) <= epsilon,
    neededBound: (value) => value / (1 + epsilon),
    neededValue: (bound) => bound * (1 + epsilon),
    cutoff: (value) => value / (1 + EPSILON_SHARE * epsilon),
  };
  const run = new Run(problem, slots, goal, clock, lptOfSorted(problem.descending, machines, slots));
  await run.proveByCounting();
  onStart(run);

  const ending =
    settings.method === "paper" ? await usePaper(run, settings) : { stoppedBy: await improve(run, settings) };
  const hasEmpty = run.loads.includes(0);
  const isComplete = !hasEmpty && problem.positiveJobs === sorted.length;
  const complete = isComplete ? run.assignment : withIdleJobs(run.assignment, sorted.length, machines);
  if (hasEmpty && problem.positiveJobs > 0) run.offer(complete.subarray(0, problem.positiveJobs), true);
  const { loads, value, bound, certificate, stage } = run;
  return {
    assignment: order ? inInputOrder(complete, order) : complete,
    loads,
    value,
    bound,
    certificate,
    stage,
    ...ending,
  };
}

/** Replaces the greedy plan by the paper's, even if that is worse: the caller asked to see it. */
async function usePaper(run: Run, settings: Settings): Promise<Pick<Outcome, "stoppedBy" | "paper">> {
  const { machines, epsilon, objective, delta, forceCase, backend = "highs" } = settings;
  const { runPaper } = await import("./paper/run.js");
  run.stage = "paper";
  const rates = run.problem.descending;
  const result = await runPaper(
    { rates, machines, epsilon: EPSILON_SHARE * epsilon, objective, delta, forceCase, backend },
    run.clock,
  );
  if (result.assignment) run.offer(result.assignment, true);
  if (result.guaranteed && !run.isDone()) run.raise(run.goal.cutoff(run.value), { kind: "theorem" });
  return { stoppedBy: run.clock.ending ?? "unproven", paper: result.details };
}
