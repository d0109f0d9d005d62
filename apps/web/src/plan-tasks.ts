// The page has a Stop button, so neither task has a time limit.
import { machineLoads, verify } from "@poi/bounds";
import { canonicalOrder, movesFault, type JobTable, type PlanFile } from "@poi/io";
import { lpt, solve } from "@poi/ptas";
import type { Baseline } from "@poi/report";
import type { Controls, Outcome, Settings } from "./messages.js";

function lptBaseline({ rates, machines, slots }: PlanFile): Baseline {
  return { label: "LPT", loads: machineLoads(rates, lpt({ rates, machines, slots }), machines) };
}

/** Jobs are solved in a canonical order, so the order of the rows does not change the plan. */
export async function solveJobs(jobs: JobTable, settings: Settings, controls: Controls): Promise<Outcome> {
  const ordered = canonicalOrder(jobs);
  const solved = await solve({ ...settings, ...controls, rates: ordered.rates, timeLimitSeconds: Infinity });
  const plan = { ...solved, assignment: ordered.restore(solved.assignment), names: jobs.names, rates: jobs.rates };
  return { plan, baselines: [lptBaseline(plan)] };
}

export async function verifyPlan(plan: PlanFile, signal: AbortSignal): Promise<Outcome> {
  let verification = await verify(plan, { signal, timeLimitSeconds: Infinity });
  const detail = movesFault(plan);
  if (detail !== undefined) {
    verification = { status: "false", checks: [{ claim: "moves", status: "false", detail }, ...verification.checks] };
  }
  return { plan, verification, baselines: verification.status === "false" ? [] : [lptBaseline(plan)] };
}
