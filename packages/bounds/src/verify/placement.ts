// The checks of a version 2 plan: one with a cluster, rules, copies or a history.
import { overflowBound, placementBound } from "../placement/bound.js";
import { historyDigest } from "../placement/history-digest.js";
import type { PlacementCapacityClaims, PlacementPlan } from "../placement/plan.js";
import { PlacementProblem } from "../placement/problem.js";
import { SpecError, type History, type PlacementSpec } from "../placement/spec.js";
import type { Pause } from "../price-grid.js";
import { agree, allHold, check, checkBound, checkFigures, checkMinimal, checkOverflow, refuted } from "./claims.js";
import { ENGINE_TOLERANCE, NO_ROOM, type Check } from "./claims.js";
import { columnsOf, type Columns, type SavedRows } from "./saved-rows.js";

type Claims = Omit<PlacementPlan, keyof Columns> & PlacementCapacityClaims;

/** A version 2 plan with its rates: as `solve` returns it, or as it is saved in JSON. */
export type PlacementPlanToVerify = Claims & (Columns | SavedRows);

const BREAKS_NAMED = 3;

export async function checkPlacement(
  given: PlacementPlanToVerify,
  history: History | undefined,
  pause: Pause,
): Promise<Check[]> {
  const plan: Claims & Columns = given.rates ? given : { ...(given as Claims), ...columnsOf(given) };
  const { rates, names, machines, cluster, slots, rules, copies, objective } = plan;
  const spec: PlacementSpec = { rates, names, machines, cluster, slots, rules, copies, objective, history };
  if (plan.loads.length !== machines) {
    return [refuted("assignment", `there are ${plan.loads.length} loads for ${machines} machines`)];
  }
  const checks: Check[] = [];
  let problem: PlacementProblem;
  try {
    const lacksHistory = objective === "history" && !history;
    problem = new PlacementProblem(lacksHistory ? { ...spec, objective: "deterministic" } : spec);
    checks.push(...checkRules(problem, plan));
    if (objective === "history") checks.push(checkHistory(problem, plan));
  } catch (error) {
    if (error instanceof SpecError) return [refuted("assignment", error.message)];
    throw error;
  }
  if (!allHold(checks)) return checks;

  checks.push(...checkFigures(plan, problem.loadsOf(plan), problem.valueOf(plan)));
  checks.push(...checkOverflow(plan, (level) => problem.overflowOf(plan, level)));
  // A plan that is already false is not worth a long search.
  if (!allHold(checks)) return checks;
  checks.push(await checkBound(plan, () => placementBound(problem, plan.certificate, pause), 1 + ENGINE_TOLERANCE));
  if (plan.minimal) checks.push(await checkFewer(plan, problem, pause));
  return checks;
}

/** @throws SpecError if the plan is no placement of the problem's jobs. */
function checkRules(problem: PlacementProblem, plan: Columns): Check[] {
  const breaks = problem.breaksOf(plan, BREAKS_NAMED).map(({ message }) => message);
  const detail = plan.extraCopies?.length ? "a job's copies are on different machines" : "each job is on one machine";
  const titles = problem.rules.map(({ kind, name }) => `${kind} ${JSON.stringify(name)}`);
  const kept = `none is broken${titles.length > 0 ? `: ${titles.join(", ")}` : ""}`;
  return [
    { claim: "assignment", status: "verified", detail },
    check("rules", breaks.length === 0, kept, breaks.join("; ")),
  ];
}

function checkHistory({ spec, jobRates }: PlacementProblem, plan: Claims & Columns): Check {
  const claim = "historyDigest";
  if (!spec.history) return { claim, status: "unchecked", detail: "the value and the bound need the plan's history" };
  if (historyDigest(spec.history) !== plan.historyDigest)
    return refuted(claim, "the plan was made from another history");
  const job = Array.from(plan.rates).findIndex((rate, each) => !agree(jobRates[each], rate));
  const fault = `job ${job + 1} has the mean ${jobRates[job]}, not the rate ${plan.rates[job]}`;
  return check(claim, job < 0, "the plan was made from this history, and its rates are the means", fault);
}

async function checkFewer(plan: Claims, { spec, jobs }: PlacementProblem, pause: Pause): Promise<Check> {
  const machines = plan.machines - 1;
  if (machines === 0) return NO_ROOM;
  if (spec.cluster ?? spec.history ?? spec.copies !== undefined) {
    return refuted("minimal", "no such claim can be made of a cluster, a history or copies");
  }
  if (jobs > machines * (spec.slots ?? Infinity)) return NO_ROOM;
  const { minimalCertificate: certificate = { kind: "even-split" } } = plan;
  const isFixed = plan.objective === "deterministic";
  return checkMinimal(plan, isFixed, (level) => () => {
    const fewer = new PlacementProblem({ ...spec, machines });
    return isFixed ? placementBound(fewer, certificate, pause) : overflowBound(fewer, certificate, level, pause);
  });
}
