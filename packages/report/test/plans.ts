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
