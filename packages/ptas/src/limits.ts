import { Problem, type Measure } from "@poi/bounds";
import { InputError } from "./input-error.js";
import type { Instance, RunOptions, SolveOptions } from "./options.js";

/** Input past these is refused at once. */
export const LIMITS = Object.freeze({ jobs: 1e7, machines: 1e7, totalRate: 1e15, leastEpsilon: 1e-9 });
/** Likewise, with a cluster, rules, copies or a history. Each copy counts as a job. */
export const PLACEMENT_LIMITS = Object.freeze({ jobs: 2e6, machines: 2e4 });

/** @throws InputError if the instance is invalid or past a limit. */
export function problemOf({ rates, machines, slots }: Instance, measure: Measure): Problem {
  if (!Array.isArray(rates) && !ArrayBuffer.isView(rates)) throw new InputError("rates must be an array of numbers");
  if (rates.length > LIMITS.jobs) throw new InputError(`${rates.length} jobs are past the limit of 10,000,000 jobs`);
  if (machines > LIMITS.machines)
    throw new InputError(`${machines} machines are past the limit of 10,000,000 machines`);
  let problem: Problem;
  try {
    problem = new Problem({ rates, machines, slots, measure });
  } catch (error) {
    throw error instanceof RangeError ? new InputError(error.message) : error;
  }
  if (!(problem.totalRate <= LIMITS.totalRate)) throw new InputError("the total rate is past the limit of 1e15");
  return problem;
}

function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw new InputError(`${name} must be one of ${choices.join(", ")}; got ${JSON.stringify(value)}`);
  }
}

export function checkRunOptions({ backend, timeLimitSeconds, maxRounds }: RunOptions): void {
  if (typeof backend !== "object") checkChoice("backend", backend, ["highs", "glpk", "jslp"]);
  if (timeLimitSeconds !== undefined && !(timeLimitSeconds >= 0)) {
    throw new InputError(`the time limit must be 0 seconds or more, got ${timeLimitSeconds}`);
  }
  if (maxRounds !== undefined && !(maxRounds >= 0))
    throw new InputError(`maxRounds must be 0 or more, got ${maxRounds}`);
}

export function checkEpsilon(epsilon: number | undefined): void {
  if (epsilon !== undefined && !(typeof epsilon === "number" && epsilon >= LIMITS.leastEpsilon && epsilon < 1)) {
    throw new InputError(`epsilon must be at least 1e-9 and below 1, got ${epsilon}`);
  }
}

export function checkSolveOptions(options: SolveOptions): void {
  const { epsilon, method, delta, forceCase } = options;
  checkRunOptions(options);
  checkChoice("method", method, ["certified", "paper"]);
  checkChoice("objective", options.objective, ["poisson", "deterministic"]);
  checkChoice("forceCase", forceCase, [1, 2, 3, 4, 5, "dp"]);
  checkEpsilon(epsilon);
  if (method !== "paper" && (delta ?? forceCase) !== undefined) {
    throw new InputError("delta and a forced case apply only to the paper's method");
  }
  if (method === "paper" && options.slots !== undefined) {
    throw new InputError("the paper's method has no slots; use the default method");
  }
}
