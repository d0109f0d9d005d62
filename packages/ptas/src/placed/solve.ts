// The loop of search and proof, for a problem with a cluster, rules, copies or a history. The two take turns, and each
// round gives them twice the work of the last. Work is counted, never timed, so a run always takes the same path.
import { historyDigest, type PlacementPlan, type PlacementSpec } from "@poi/bounds";
import { Clock, searcherFor, Stopped } from "@poi/placement";
import { InputError } from "../input-error.js";
import { checkEpsilon, checkRunOptions } from "../limits.js";
import type { Progress, SolveOptions } from "../options.js";
import { PlacementProver } from "../proof/prover.js";
import { NoPlanError } from "./no-plan-error.js";
import type { PlacementSettings } from "./options.js";
import { checkProvable, placementProblemOf } from "./problem.js";
import { PlacementRun } from "./run.js";

export async function solvePlacement(options: PlacementSettings): Promise<PlacementPlan> {
  checkOptions(options);
  const { epsilon = 1e-3, maxRounds = Infinity, onProgress } = options;
  const clock = new Clock(options.timeLimitSeconds ?? 60, options.signal, undefined, options.pace);
  const problem = placementProblemOf(options);
  checkProvable(problem);
  const prover = new PlacementProver(problem, clock, options.backend);
  const aimsAhead = problem.history !== undefined && options.epsilon === undefined;
  const run = new PlacementRun(problem, epsilon, aimsAhead, prover, clock);

  let stage: Progress["stage"] = "greedy";
  const report = (): void => {
    const { best, bound, gap } = run;
    if (best) onProgress?.({ seconds: clock.seconds, stage, expectedMaxLoad: best.value, lowerBound: bound, gap });
  };
  clock.onYield = report;
  await prover.open();
  const searcher = searcherFor(run);
  await searcher.open();
  if (options.start) run.offer(options.start);
  report();

  let stoppedBy: NoPlanError["status"] = "unproven";
  const isOver = (): boolean => (run.isDone() && !aimsAhead) || searcher.isFinished === true;
  try {
    for (let round = 0; round < maxRounds && !isOver(); round++) {
      await clock.pause();
      stage = "levelling";
      await searcher.work(round);
      // A plan that fits the past more closely is no better for later windows.
      if (isOver() || (aimsAhead && run.best)) continue;
      stage = "prices";
      const found = await prover.work({ round, epsilon, best: run.best, closest: run.closest?.placement });
      if (found) run.offer(found);
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stoppedBy = error.status;
  }
  if (!run.best) throw new NoPlanError(stoppedBy, run.closest?.breaks ?? []);
  report();

  return {
    formatVersion: 2,
    status: run.isDone() ? "certified" : stoppedBy,
    objective: problem.objective,
    epsilon,
    machines: problem.machines,
    ...statementOf(options),
    expectedMaxLoad: run.best.value,
    lowerBound: run.bound,
    gap: run.gap,
    loads: Array.from(run.best.loads),
    assignment: run.best.placement.assignment,
    ...(options.copies !== undefined && { extraCopies: run.best.placement.extraCopies ?? [] }),
    certificate: prover.certificate,
    ...(searcher.heldOut && { heldOut: searcher.heldOut }),
  };
}

function checkOptions(options: PlacementSettings & Pick<SolveOptions, "method" | "delta" | "forceCase">): void {
  checkRunOptions(options);
  checkEpsilon(options.epsilon);
  if ((options.method ?? "certified") !== "certified" || (options.delta ?? options.forceCase) !== undefined) {
    throw new InputError("the paper's method has no cluster, rules, copies or history; use the default method");
  }
}

/** The parts of its problem that a plan holds. */
function statementOf({ slots, cluster, rules, copies, history }: PlacementSpec): Partial<PlacementPlan> {
  return {
    ...(slots !== undefined && slots < Infinity && { slots }),
    ...(cluster && { cluster }),
    ...(rules && { rules }),
    ...(copies !== undefined && { copies }),
    ...(history && { historyDigest: historyDigest(history) }),
  };
}
