// The checks of a version 1 plan: whole jobs on identical machines, with no rules.
import type { Certificate } from "../certificate.js";
import { machineLoads } from "../loads.js";
import { lowerBound, searchBound } from "../lower-bound.js";
import { chanceOfOverflow, type CapacityClaims, type Plan } from "../plan.js";
import type { Pause } from "../price-grid.js";
import { Problem, type Measure } from "../problem.js";
import { allHold, checkBound, checkFigures, checkMinimal, checkOverflow, refuted } from "./claims.js";
import { ENGINE_TOLERANCE, NO_ROOM, type Check, type Proof } from "./claims.js";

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

/** Between the limit of 1e15 and what a `Problem` takes, so that rounding in the sum decides neither. */
const MOST_TOTAL_RATE = 1.5e15;

export async function checkIdentical(plan: PlanToVerify, pause: Pause): Promise<Check[]> {
  const [rates, assignment] = plan.rates
    ? [plan.rates, plan.assignment]
    : [plan.assignment.map(({ rate }) => rate), plan.assignment.map(({ machine }) => machine)];
  const checks = [checkAssignment(plan, rates, assignment)];
  if (!allHold(checks)) return checks;

  const { machines, slots, objective } = plan;
  const problem = new Problem({ rates, machines, slots, measure: objective });
  const loads = machineLoads(rates, assignment, machines);
  checks.push(...checkFigures(plan, loads, problem.value(loads)));
  checks.push(...checkOverflow(plan, (capacity) => chanceOfOverflow(objective, capacity, loads)));
  // A plan that is already false is not worth a long search.
  if (!allHold(checks)) return checks;

  // A bound on whole rates is exact. Any other differs in its last digit with the engine and the order of the jobs.
  const slack = problem.unit > 0 ? 1 : 1 + ENGINE_TOLERANCE;
  checks.push(await checkBound(plan, proofOf(problem, plan.certificate, pause), slack));
  if (plan.minimal) checks.push(await checkFewer(plan, rates, pause));
  return checks;
}

function checkAssignment(plan: Claims, rates: ArrayLike<number>, assignment: ArrayLike<number>): Check {
  const { machines, slots = Infinity } = plan;
  const fail = (detail: string): Check => refuted("assignment", detail);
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

async function checkFewer(plan: Claims, rates: ArrayLike<number>, pause: Pause): Promise<Check> {
  const { slots, minimalCertificate = { kind: "pigeonhole" } } = plan;
  const machines = plan.machines - 1;
  if (machines === 0 || rates.length > machines * (slots ?? Infinity)) return NO_ROOM;
  const isFixed = plan.objective === "deterministic";
  return checkMinimal(plan, isFixed, (capacity) => {
    const measure: Measure = isFixed ? "deterministic" : { capacity };
    return proofOf(new Problem({ rates, machines, slots, measure }), minimalCertificate, pause);
  });
}

function proofOf(problem: Problem, certificate: Certificate, pause: Pause): Proof {
  return async (suffices) => {
    if (certificate.kind === "search") return searchBound(problem, certificate.cutoff, pause, suffices);
    if (certificate.kind !== "theorem") return lowerBound(problem, certificate, pause);
    const counted = await lowerBound(problem, { kind: "pigeonhole" }, pause);
    return suffices(counted) ? counted : undefined;
  };
}
