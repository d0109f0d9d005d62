import type { Objective } from "@poi/bounds";
import { Stopped, type Clock } from "@poi/placement";
import { peel } from "@poi/rounding";
import type { Backend, BackendName } from "@poi/solver-adapters";
import { InputError } from "../input-error.js";
import { caseConditions, chooseCase } from "./cases.js";
import { detScheduling } from "./det-scheduling.js";
import type { PaperCase, PaperDetails } from "./details.js";
import { poiScheduling } from "./poi-scheduling.js";
import { Workspace } from "./workspace.js";

const FORCIBLE_CASES: readonly unknown[] = [1, 2, 3, 4, 5, "dp"];
const LEAST_DELTA = 1e-20;

interface PaperRequest {
  /** Positive and descending. */
  readonly rates: Float64Array;
  readonly machines: number;
  /** The ε of the theorem, with any margin already taken off. */
  readonly epsilon: number;
  readonly objective: Objective;
  readonly delta?: number;
  readonly forceCase?: Exclude<PaperCase, 0>;
  readonly backend: BackendName | Backend;
}

interface PaperOutcome {
  /** Absent if the run stopped before it had one. */
  readonly assignment: Int32Array | undefined;
  /** The run finished as published, so by Theorem 1 or 13 the assignment is within 1+ε of the best. */
  readonly guaranteed: boolean;
  readonly details: PaperDetails;
}

function checkOverrides({ delta, forceCase, objective }: PaperRequest): void {
  if (delta !== undefined && !(delta >= LEAST_DELTA && delta < 1)) {
    throw new InputError(`delta must be at least ${LEAST_DELTA} and below 1, got ${delta}`);
  }
  if (forceCase === undefined) return;
  if (!FORCIBLE_CASES.includes(forceCase)) {
    throw new InputError(`The case must be one of ${FORCIBLE_CASES.join(", ")}, got ${forceCase}`);
  }
  if (objective === "deterministic") throw new InputError("The deterministic objective has no cases to force");
}

/**
 * Algorithm 1: peels (lines 1–5), chooses the case and runs it. For the deterministic objective, Theorem 13's scheme.
 *
 * @throws InputError if the input is too large for it.
 */
export async function runPaper(request: PaperRequest, clock: Clock): Promise<PaperOutcome> {
  checkOverrides(request);
  const { rates, epsilon, objective, forceCase } = request;
  const { big, machines, meanLoad } = peel(rates, request.machines);
  const delta = request.delta ?? epsilon / 1000;
  const facts = { forced: false, finished: true, peeledJobs: big, machines, meanLoad, delta, conditions: [] };

  // Case 0 is optimal whatever δ is.
  if (rates.length <= request.machines) {
    const assignment = new Int32Array(rates.length).map((_, job) => job);
    return { assignment, guaranteed: true, details: { case: 0, ...facts } };
  }

  const conditions = objective === "poisson" ? caseConditions(machines, meanLoad, delta) : [];
  const branch = objective === "poisson" ? (forceCase ?? chooseCase(conditions)) : "deterministic";
  const details: PaperDetails = { case: branch, ...facts, forced: forceCase !== undefined, conditions };
  const workspace = new Workspace(rates, details, request.backend, clock);
  try {
    if (branch === "deterministic") await detScheduling(workspace, epsilon, request.delta);
    else await poiScheduling(workspace, branch, epsilon, request.delta);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    workspace.record({ finished: false });
  }
  const guaranteed = workspace.details.finished && request.delta === undefined && forceCase === undefined;
  return { assignment: workspace.assignment, guaranteed, details: workspace.details };
}
