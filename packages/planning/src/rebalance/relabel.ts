import { jobsByMachine, type Cluster } from "./cluster.js";

/** Renames machines greedily, the pair that shares most jobs first. */
function renameMachines({ home, machines }: Cluster, assignment: Int32Array): Int32Array {
  const overlaps: { from: number; to: number; jobs: number }[] = [];
  jobsByMachine(assignment, machines).forEach((jobs, from) => {
    const shared = new Map<number, number>();
    for (const job of jobs) if (home[job] >= 0) shared.set(home[job], (shared.get(home[job]) ?? 0) + 1);
    for (const [to, count] of shared) overlaps.push({ from, to, jobs: count });
  });

  const nameOf = new Int32Array(machines).fill(-1);
  const taken = new Uint8Array(machines);
  for (const { from, to } of overlaps.sort((a, b) => b.jobs - a.jobs)) {
    if (nameOf[from] >= 0 || taken[to]) continue;
    nameOf[from] = to;
    taken[to] = 1;
  }
  for (let from = 0, spare = 0; from < machines; from++) {
    if (nameOf[from] >= 0) continue;
    while (taken[spare]) spare++;
    nameOf[from] = spare++;
  }
  return assignment.map((machine) => nameOf[machine]);
}

/** Jobs of one rate can trade places at no cost, so as many as can go home. */
function tradeEqualJobs({ rates, home, machines }: Cluster, assignment: Int32Array): void {
  const away = Array.from(rates.keys()).filter((job) => assignment[job] !== home[job]);
  away.sort((a, b) => rates[a] - rates[b]);
  const vacancies = new Int32Array(machines);
  for (let start = 0, end = 0; start < away.length; start = end) {
    while (end < away.length && rates[away[end]] === rates[away[start]]) end++;
    const equal = away.slice(start, end);
    const places = equal.map((job) => assignment[job]);
    for (const machine of places) vacancies[machine]++;
    const left: number[] = [];
    for (const job of equal) {
      if (home[job] >= 0 && vacancies[home[job]] > 0) vacancies[(assignment[job] = home[job])]--;
      else left.push(job);
    }
    let next = 0;
    for (const machine of places) {
      for (; vacancies[machine] > 0; vacancies[machine]--) assignment[left[next++]] = machine;
    }
  }
}

/** A plan with the same loads as one made from scratch, and more of its jobs at home. */
export function relabel(cluster: Cluster, assignment: Int32Array): Int32Array {
  const renamed = renameMachines(cluster, assignment);
  tradeEqualJobs(cluster, renamed);
  return renamed;
}
