export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const least = (values) => values.reduce((a, b) => Math.min(a, b));

/** The loads of every assignment, once each up to the order of the machines. */
export function allLoads(sizes, machines) {
  let profiles = [new Array(machines).fill(0)];
  for (const size of sizes) {
    const next = profiles.flatMap((loads) => loads.map((load, j) => loads.with(j, load + size).sort((a, b) => b - a)));
    profiles = [...new Map(next.map((loads) => [loads.join(), loads])).values()];
  }
  return profiles;
}

export function loadsOf(sizes, assignment, machines) {
  const loads = new Array(machines).fill(0);
  sizes.forEach((size, job) => (loads[assignment[job]] += size));
  return loads;
}

/** P(Poi(mean) ≤ t), term by term; for means below 700. */
export function atMost(t, mean) {
  let total = 0;
  for (let k = 0, term = Math.exp(-mean); k <= t; term *= mean / ++k) total += term;
  return total;
}

/** The same with at most `slots` jobs a machine. */
export function allLoadsWithin(slots, sizes, machines) {
  const found = [];
  const place = (job, loads, held) => {
    if (job === sizes.length) return found.push(loads);
    for (let j = 0; j < machines && (j === 0 || held[j - 1] > 0); j++) {
      if (held[j] < slots) place(job + 1, loads.with(j, loads[j] + sizes[job]), held.with(j, held[j] + 1));
    }
  };
  place(0, new Array(machines).fill(0), new Array(machines).fill(0));
  return found;
}
