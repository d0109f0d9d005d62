import { machineLoads, type Objective } from "@poi/bounds";
import { valueOf } from "../value.js";

/** A rebalancing problem on the machines that stay. */
export interface Cluster {
  readonly rates: Float64Array;
  /** Where each job is now. −1 marks a free job, new or drained, which costs the same wherever it goes. */
  readonly home: Int32Array;
  readonly machines: number;
  /** `Infinity` when there is no limit. */
  readonly slots: number;
  readonly objective: Objective;
  readonly epsilon: number;
}

export interface Candidate {
  readonly assignment: Int32Array;
  readonly value: number;
  /** The jobs away from home, free ones aside. */
  readonly moves: number;
}

export function candidateOf({ rates, home, machines, objective }: Cluster, assignment: Int32Array): Candidate {
  let moves = 0;
  for (let job = 0; job < home.length; job++) if (home[job] >= 0 && assignment[job] !== home[job]) moves++;
  return { assignment, value: valueOf(machineLoads(rates, assignment, machines), objective), moves };
}

/** Each machine's jobs, in input order. */
export function jobsByMachine(assignment: Int32Array, machines: number): number[][] {
  const jobs = Array.from({ length: machines }, (): number[] => []);
  assignment.forEach((machine, job) => {
    if (machine >= 0) jobs[machine].push(job);
  });
  return jobs;
}
