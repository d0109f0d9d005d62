import type { Certificate } from "./certificate.js";
import { machineLoads } from "./loads.js";
import { lowerBound, searchBound } from "./lower-bound.js";
import { faultyField } from "./plan-fields.js";
import { chanceOfOverflow, gapOf, type CapacityClaims, type Plan } from "./plan.js";
import type { Pause } from "./price-grid.js";
import { Problem } from "./problem.js";

export type Verdict = "verified" | "false" | "unchecked";

export interface Check {
  /** The field of the plan that makes the claim. */
  readonly claim: string;
  readonly status: Verdict;
  readonly detail: string;
}

export interface Verification {
  /** `false` if any claim is; else `unchecked` if any is. */
  readonly status: Verdict;
  readonly checks: readonly Check[];
}

export interface VerifyOptions {
  /** Default 60. `Infinity` lifts the limit. */
  readonly timeLimitSeconds?: number;
  readonly signal?: AbortSignal;
}

type Claims = Omit<Plan, "assignment"> & CapacityClaims;

/** A plan with its rates: as `solve` returns it, or as it is saved in JSON. */
export type PlanToVerify = Claims &
  (
    | { readonly assignment: ArrayLike<number>; readonly rates: ArrayLike<number> }
    | {
        readonly assignment: readonly { readonly rate: number; readonly machine: number }[];
        readonly rates?: undefined;
      }
  );

/** The accuracy promised for a plan's figures. */
const TOLERANCE = 1e-10;
/** Engines differ in the last digits of exp and log. Every bound is rounded down by more than this. */
const ENGINE_TOLERANCE = 1e-12;
const CHANCE_TOLERANCE = 1e-6;
/** Between the limit of 1e15 and what a `Problem` takes, so that rounding in the sum decides neither. */
const MOST_TOTAL_RATE = 1.5e15;

class OutOfTime extends Error {}

const agree = (a: number, b: number, tolerance = TOLERANCE): boolean =>
  a === b || (Number.isFinite(a) && Math.abs(a - b) <= tolerance * Math.min(Math.abs(a), Math.abs(b)));

const check = (claim: string, holds: boolean, ifTrue: string, ifFalse: string): Check =>
  holds ? { claim, status: "verified", detail: ifTrue } : { claim, status: "false", detail: ifFalse };

/**
 * Recomputes every claim of a plan from its assignment and certificate, with no LP or ILP solver. A plan that
 * lacks a field is false, and its one check names the field.
 *
 * @throws RangeError on a bad time limit.
 */
export async function verify(plan: PlanToVerify, options: VerifyOptions = {}): Promise<Verification> {
  const fault = faultyField(plan);
  if (fault) return { status: "false", checks: [{ claim: fault.field, status: "false", detail: fault.detail }] };
  const [rates, assignment] = plan.rates
    ? [plan.rates, plan.assignment]
    : [plan.assignment.map(({ rate }) => rate), plan.assignment.map(({ machine }) => machine)];
  const checks = [checkAssignment(plan, rates, assignment)];
  if (checks[0].status === "verified") {
    const { machines, slots, objective } = plan;
    const problem = new Problem({ rates, machines, slots, measure: objective });
    const loads = machineLoads(rates, assignment, machines);
    const pause = pauseFor(options);
    checks.push(...checkFigures(plan, loads, problem.value(loads)), ...checkOverflow(plan, loads));
    // A plan that is already false is not worth a long search.
    if (checks.every(({ status }) => status === "verified")) {
      checks.push(await checkBound(plan, problem, pause));
      if (plan.minimal) checks.push(await checkMinimal(plan, rates, pause));
    }
  }
  const worst = (["false", "unchecked"] as const).find((status) => checks.some((each) => each.status === status));
  return { status: worst ?? "verified", checks };
}

function checkAssignment(plan: Claims, rates: ArrayLike<number>, assignment: ArrayLike<number>): Check {
  const { machines, slots = Infinity } = plan;
  const fail = (detail: string): Check => ({ claim: "assignment", status: "false", detail });
  if (!["poisson", "deterministic"].includes(plan.objective)) return fail("the objective is not a known one");
  if (plan.loads.length !== machines || machines < 1)
    return fail(`there are ${plan.loads.length} loads for ${machines} machines`);
  if (assignment.length !== rates.length) return fail(`${assignment.length} jobs are placed, of ${rates.length}`);
  if (!(slots >= 1 && slots === Math.floor(slots))) return fail(`slots must be a whole number, not ${slots}`);
  const held = new Int32Array(machines);
  let total = 0;
  for (let job = 0; job < rates.length; job++) {
    const machine = assignment[job];
    total += rates[job];
    if (!(Number.isFinite(rates[job]) && rates[job] >= 0)) return fail(`job ${job + 1} has the rate ${rates[job]}`);
    if (total > MOST_TOTAL_RATE) return fail("the total rate is past the limit of 1e15");
    if (!Number.isInteger(machine) || machine < 0 || machine >= machines) {
      return fail(`job ${job + 1} is on machine ${machine}, which does not exist`);
    }
    if (++held[machine] > slots) return fail(`machine ${machine} holds more than its ${slots} slots`);
  }
  const detail = `each job is on one machine${slots < Infinity ? ", within its slots" : ""}`;
  return { claim: "assignment", status: "verified", detail };
}

function checkFigures(plan: Claims, loads: Float64Array, value: number): Check[] {
  const wrong = loads.findIndex((load, machine) => !agree(load, plan.loads[machine]));
  const gap = gapOf(value, plan.lowerBound);
  // The slack is for a last digit of the value, and is a thousandth of the least ε. A bound of −0 has a gap of −∞.
  const isWithin = gap <= plan.epsilon + ENGINE_TOLERANCE && (plan.lowerBound > 0 || value === 0);
  return [
    check(
      "loads",
      wrong < 0,
      "each is the sum of its machine's rates",
      `machine ${wrong} carries ${loads[wrong]}, not ${plan.loads[wrong]}`,
    ),
    check(
      "expectedMaxLoad",
      agree(value, plan.expectedMaxLoad),
      `the loads give ${value}`,
      `the loads give ${value}, not ${plan.expectedMaxLoad}`,
    ),
    check(
      "gap",
      agree(1 + gap, 1 + plan.gap, 2 * TOLERANCE),
      "it follows from the value and the bound",
      `the value and the bound give ${gap}, not ${plan.gap}`,
    ),
    check(
      "status",
      plan.status !== "certified" || isWithin,
      plan.status === "certified" ? `the gap is within ε = ${plan.epsilon}` : `"${plan.status}" claims no proof of ε`,
      `"certified" needs a gap within ε = ${plan.epsilon}, but it is ${gap}`,
    ),
  ];
}

function checkOverflow(plan: Claims, loads: Float64Array): Check[] {
  const { objective, capacity, overflowProbability: claimed, risk } = plan;
  if (claimed === undefined && risk === undefined) return [];
  if (capacity === undefined || Number.isNaN(capacity)) {
    return [{ claim: "overflowProbability", status: "false", detail: "the plan names no capacity" }];
  }
  const chance = chanceOfOverflow(objective, capacity, loads);
  const found = `the chance of passing ${capacity} is ${chance}`;
  const checks: Check[] = [];
  if (claimed !== undefined) {
    checks.push(
      check("overflowProbability", agree(chance, claimed, CHANCE_TOLERANCE), found, `${found}, not ${claimed}`),
    );
  }
  if (risk !== undefined) {
    checks.push(
      check("risk", chance <= risk * (1 + TOLERANCE), `the chance is within ${risk}`, `${found}, above ${risk}`),
    );
  }
  return checks;
}

async function checkBound(plan: Claims, problem: Problem, pause: Pause): Promise<Check> {
  const claimed = plan.lowerBound;
  // A bound on whole rates is exact. Any other differs in its last digit with the engine and the order of the jobs.
  const slack = problem.unit > 0 ? 1 : 1 + ENGINE_TOLERANCE;
  if (!(claimed <= plan.expectedMaxLoad * (1 + TOLERANCE))) {
    return { claim: "lowerBound", status: "false", detail: `${claimed} is above the value of the plan itself` };
  }
  return checkCertificate(
    "lowerBound",
    problem,
    plan.certificate,
    pause,
    (bound) => claimed <= bound * slack,
    (bound) => [`no plan is below ${claimed}`, `the certificate proves at most ${bound}, not ${claimed}`],
  );
}

async function checkMinimal(plan: Claims, rates: ArrayLike<number>, pause: Pause): Promise<Check> {
  const { capacity, risk, slots, minimalCertificate = { kind: "pigeonhole" } } = plan;
  const machines = plan.machines - 1;
  if (machines === 0 || rates.length > machines * (slots ?? Infinity)) {
    return { claim: "minimal", status: "verified", detail: "one machine fewer has no room for the jobs" };
  }
  if (capacity === undefined || risk === undefined) {
    return { claim: "minimal", status: "false", detail: "the plan names no capacity and risk" };
  }
  const isFixed = plan.objective === "deterministic";
  const problem = new Problem({ rates, machines, slots, measure: isFixed ? "deterministic" : { capacity } });
  const [what, most] = isFixed ? ["the largest load", capacity] : [`the chance of passing ${capacity}`, risk];
  return checkCertificate(
    "minimal",
    problem,
    minimalCertificate,
    pause,
    (bound) => bound > most && risk < 1,
    (bound) => [
      `with one machine fewer, ${what} is above ${most}`,
      `with one machine fewer, the certificate puts ${what} at ${bound} or more, not above ${most}`,
    ],
  );
}

async function checkCertificate(
  claim: string,
  problem: Problem,
  certificate: Certificate,
  pause: Pause,
  suffices: (bound: number) => boolean,
  describe: (bound: number) => [ifTrue: string, ifFalse: string],
): Promise<Check> {
  try {
    const bound = await (certificate.kind === "search"
      ? searchBound(problem, certificate.cutoff, pause, suffices)
      : lowerBound(problem, certificate.kind === "theorem" ? { kind: "pigeonhole" } : certificate, pause));
    if (certificate.kind === "theorem" && !suffices(bound)) {
      return { claim, status: "unchecked", detail: "it rests on the paper's Theorem 1 alone" };
    }
    return check(claim, suffices(bound), ...describe(bound));
  } catch (error) {
    if (error instanceof OutOfTime) return { claim, status: "unchecked", detail: error.message };
    if (error instanceof RangeError)
      return { claim, status: "false", detail: `the certificate proves nothing: ${error.message}` };
    throw error;
  }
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
