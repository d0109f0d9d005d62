import { gapOf, machineHistory, PlacementProblem } from "@poi/bounds";
import { expectedMax } from "@poi/prob";

/** A true plan for any assignment. Its bound spreads the load evenly. */
export function planOf(rates, assignment, machines, extras = {}) {
  const loads = new Array(machines).fill(0);
  rates.forEach((rate, job) => (loads[assignment[job]] += rate));
  const expectedMaxLoad = expectedMax(loads);
  const lowerBound = expectedMax([loads.reduce((sum, load) => sum + load) / machines], [machines]);
  return {
    formatVersion: 1,
    status: "unproven",
    objective: "poisson",
    epsilon: 0.001,
    machines,
    expectedMaxLoad,
    lowerBound,
    gap: expectedMaxLoad === 0 ? 0 : Math.max(0, expectedMaxLoad / lowerBound - 1),
    loads,
    assignment: Int32Array.from(assignment),
    certificate: { kind: "water-filling" },
    rates,
    ...extras,
  };
}

/** Uneven rates, dealt out in turn. */
export function dealtPlan(jobs, machines, nameOf = (job) => `job-${job}`) {
  const rates = Float64Array.from({ length: jobs }, (_, job) => 1 + ((job * 7919) % 1009) / 7);
  const assignment = Int32Array.from(rates, (_, job) => job % machines);
  return planOf(rates, assignment, machines, { names: Array.from(rates, (_, job) => nameOf(job)) });
}

/** A version 2 plan for any placement. Its bound is the even split. */
export function placementOf(spec, assignment, extras = {}) {
  const problem = new PlacementProblem(spec);
  const placement = { assignment: Int32Array.from(assignment), extraCopies: extras.extraCopies };
  const expectedMaxLoad = problem.valueOf(placement);
  const lowerBound = problem.totalRate / problem.capacities.reduce((sum, capacity) => sum + capacity);
  return {
    ...spec,
    ...placement,
    formatVersion: 2,
    status: "unproven",
    objective: problem.objective,
    epsilon: 0.001,
    machines: problem.machines,
    rates: problem.jobRates,
    expectedMaxLoad,
    lowerBound,
    gap: gapOf(expectedMaxLoad, lowerBound),
    loads: [...problem.loadsOf(placement)],
    certificate: { kind: "even-split" },
    ...extras,
  };
}

/** A plan for a history, with its timeline beside that of another assignment. */
export function historyReport(spec, assignment, other, times) {
  const { capacities } = new PlacementProblem(spec);
  const replay = (each) => machineHistory(spec.history, { assignment: Int32Array.from(each) }, capacities);
  const baselines = [{ label: "Means only", peaks: replay(other).peaks }];
  const timeline = { windows: spec.history.windows, times, ...replay(assignment), baselines };
  return { plan: placementOf(spec, assignment), timeline };
}
