// Jobs that are kept together are one unit, and any other job is a unit by itself.
import { machineLoads } from "../loads.js";
import { gather, type Lists } from "./numbering.js";
import type { GroupRule } from "./spec.js";

export class Units {
  readonly count: number;
  /** For each job. Units are numbered by their first jobs, so with no job kept together, unit i is job i. */
  readonly unitOf: Int32Array;
  private lists?: Lists;

  constructor(jobs: number, together: readonly GroupRule[]) {
    // A union–find forest in which every parent is an earlier job.
    const parents = new Int32Array(jobs);
    for (let job = 0; job < jobs; job++) parents[job] = job;
    const rootOf = (job: number): number => {
      while (parents[job] !== job) job = parents[job] = parents[parents[job]];
      return job;
    };
    for (const { labels } of together) {
      const firsts = new Map<string, number>();
      labels.forEach((label, job) => {
        if (label === "") return;
        if (!firsts.has(label)) firsts.set(label, job);
        const [a, b] = [rootOf(job), rootOf(firsts.get(label) ?? job)];
        parents[Math.max(a, b)] = Math.min(a, b);
      });
    }
    let count = 0;
    this.unitOf = new Int32Array(jobs);
    for (let job = 0; job < jobs; job++) this.unitOf[job] = parents[job] === job ? count++ : this.unitOf[parents[job]];
    this.count = count;
  }

  /** The jobs of each unit. */
  get jobs(): Lists {
    return (this.lists ??= gather(this.count, this.unitOf));
  }

  /** Adds up a number of each job over each unit. */
  sums(ofJobs: ArrayLike<number>): Float64Array {
    if (this.count === ofJobs.length) return ofJobs instanceof Float64Array ? ofJobs : Float64Array.from(ofJobs);
    return machineLoads(ofJobs, this.unitOf, this.count);
  }

  /** Gives each job what its unit has, such as a machine. */
  ofJobs(ofUnits: ArrayLike<number>): Int32Array {
    return this.unitOf.map((unit) => ofUnits[unit]);
  }
}
