import type { History } from "../placement/spec.js";
import type { Pause } from "../price-grid.js";
import { OutOfTime, refuted, type Check, type Verdict } from "./claims.js";
import { checkIdentical, type PlanToVerify } from "./identical.js";
import { checkPlacement, type PlacementPlanToVerify } from "./placement.js";
import { faultyField } from "./plan-fields.js";

export interface Verification {
  /** `false` if any claim is; else `unchecked` if any is. */
  readonly status: Verdict;
  readonly checks: readonly Check[];
}

export interface VerifyOptions {
  /** Default 60. `Infinity` lifts the limit. */
  readonly timeLimitSeconds?: number;
  readonly signal?: AbortSignal;
  /** What a plan from a history was made from, with the jobs in the plan's order. */
  readonly history?: History;
}

/**
 * Recomputes every claim of a plan from its assignment and certificate, with no LP or ILP solver. A plan that
 * lacks a field is false, and its one check names the field.
 *
 * @throws RangeError on a bad time limit.
 */
export function verify(plan: PlanToVerify | PlacementPlanToVerify, options?: VerifyOptions): Promise<Verification>;
// The older signature comes last, which is the one that `Parameters<typeof verify>` sees.
// eslint-disable-next-line @typescript-eslint/unified-signatures
export function verify(plan: PlanToVerify, options?: VerifyOptions): Promise<Verification>;
export async function verify(
  plan: PlanToVerify | PlacementPlanToVerify,
  options: VerifyOptions = {},
): Promise<Verification> {
  const fault = faultyField(plan);
  if (fault) return { status: "false", checks: [refuted(fault.field, fault.detail)] };
  const pause = pauseFor(options);
  const checks = await (plan.formatVersion === 2
    ? checkPlacement(plan, options.history, pause)
    : checkIdentical(plan, pause));
  return verificationOf(checks);
}

/** Gives checks their verdict, as when a caller has added some of its own to those of `verify`. */
export function verificationOf(checks: readonly Check[]): Verification {
  const worst = (["false", "unchecked"] as const).find((status) => checks.some((each) => each.status === status));
  return { status: worst ?? "verified", checks };
}

function pauseFor({ timeLimitSeconds = 60, signal }: VerifyOptions): Pause {
  if (!(timeLimitSeconds >= 0))
    throw new RangeError(`the time limit must be 0 seconds or more, got ${timeLimitSeconds}`);
  const deadline = performance.now() + 1000 * timeLimitSeconds;
  let nextYield = performance.now() + 50;
  return async () => {
    if (performance.now() >= nextYield) {
      await new Promise((resolve) => setTimeout(resolve, 0));
      nextYield = performance.now() + 50;
    }
    if (signal?.aborted) throw new OutOfTime("the check was interrupted");
    if (performance.now() >= deadline) throw new OutOfTime(`the check did not end within ${timeLimitSeconds} s`);
  };
}
