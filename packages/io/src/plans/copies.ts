import type { Placement } from "@poi/bounds";

/** Every copy of every job, job by job: job i's machines are `machines[starts[i]]` up to `machines[starts[i + 1]]`. */
export interface CopyList {
  readonly starts: Int32Array;
  readonly machines: Int32Array;
}

export function copyListOf({ assignment, extraCopies = [] }: Placement): CopyList {
  const starts = new Int32Array(assignment.length + 1);
  for (const { job } of extraCopies) starts[job + 1]++;
  for (let job = 0; job < assignment.length; job++) starts[job + 1] += starts[job] + 1;
  const machines = new Int32Array(starts[assignment.length]);
  const next = assignment.map((machine, job) => {
    machines[starts[job]] = machine;
    return starts[job] + 1;
  });
  for (const { job, machine } of extraCopies) machines[next[job]++] = machine;
  return { starts, machines };
}

export const machinesOfJob = ({ starts, machines }: CopyList, job: number): Int32Array =>
  machines.subarray(starts[job], starts[job + 1]);

/** A copy's part of its job's rate. The last takes what rounding left, so the parts add up in order to the rate. */
export function shareOf(rate: number, copy: number, copies: number): number {
  if (copy < copies - 1) return rate / copies;
  let given = 0;
  for (let other = 1; other < copies; other++) given += rate / copies;
  return rate - given;
}
