import type { Report } from "./report.js";

/** A machine with its largest jobs. The others are only counted and summed. */
export interface MachineSummary {
  readonly machine: number;
  readonly load: number;
  readonly jobCount: number;
  /** By descending rate. */
  readonly largestJobs: readonly number[];
}

export function heaviestFirst(loads: readonly number[]): number[] {
  return loads.map((_, machine) => machine).sort((a, b) => loads[b] - loads[a]);
}

/** One pass over the jobs, which keeps at most `jobsEach` for each of `machines`. */
export function summarise({ plan }: Report, machines: readonly number[], jobsEach: number): MachineSummary[] {
  const { rates } = plan;
  const summaries = machines.map((machine) => ({
    machine,
    load: plan.loads[machine],
    jobCount: 0,
    largestJobs: new Array<number>(),
  }));
  const positions = new Int32Array(plan.machines).fill(-1);
  machines.forEach((machine, position) => (positions[machine] = position));

  for (let job = 0; job < rates.length; job++) {
    const position = positions[plan.assignment[job]];
    if (position < 0) continue;
    summaries[position].jobCount++;
    const kept = summaries[position].largestJobs;
    let place = kept.length;
    while (place > 0 && rates[kept[place - 1]] < rates[job]) place--;
    if (place === jobsEach) continue;
    kept.splice(place, 0, job);
    if (kept.length > jobsEach) kept.pop();
  }
  return summaries;
}
