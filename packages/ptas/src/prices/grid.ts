// The unpeeled jobs, rounded down to a grid and gathered into size classes, and the way back to true jobs.
import type { Problem } from "@poi/bounds";
import type { CoveringProblem, Filling } from "@poi/configip";

export class Grid {
  readonly covering: CoveringProblem;
  /** The highest level that a machine of a best plan can have. */
  readonly top: number;
  /** The mean true rate in each class. */
  private readonly means: Float64Array;
  private readonly rates: Float64Array;
  /** Each job's class, or −1 for one that rounds to nothing and counts only as volume. */
  private readonly classOf: Int32Array;

  /** Neighbouring sizes are merged, each into the smaller, until at most `mostClasses` are left. */
  constructor(
    private readonly problem: Problem,
    readonly step: number,
    mostClasses: number,
  ) {
    const { big, machines, meanLoad } = problem.peeling;
    this.rates = problem.descending.subarray(big);
    this.top = Math.floor(problem.loadRange.high / step);
    this.classOf = new Int32Array(this.rates.length);
    const slots = problem.slots < Infinity ? problem.slots : undefined;
    let classes = this.gather(1, slots !== undefined);
    for (let width = 2; classes.sizes.length > mostClasses; width = Math.ceil(1.2 * width)) {
      classes = this.gather(width, slots !== undefined);
    }
    this.covering = { ...classes, machines, slots, volume: (meanLoad * machines) / step };
    this.means = new Float64Array(classes.sizes.length);
    for (const [job, k] of this.classOf.entries()) if (k >= 0) this.means[k] += this.rates[job] / classes.counts[k];
  }

  /** The load of a machine with jobs of these classes, without the loss of rounding down. */
  loadOf(classes: readonly number[]): number {
    return classes.reduce((load, k) => load + this.means[k], 0);
  }

  private gather(width: number, keepsNothings: boolean): { sizes: number[]; counts: number[] } {
    const sizes: number[] = [];
    const counts: number[] = [];
    for (let job = this.rates.length - 1; job >= 0; job--) {
      const size = Math.floor(this.rates[job] / this.step);
      if (sizes.length === 0 ? size > 0 || keepsNothings : size >= sizes[sizes.length - 1] + width) {
        sizes.push(size);
        counts.push(0);
      }
      this.classOf[job] = sizes.length - 1;
      if (sizes.length > 0) counts[sizes.length - 1]++;
    }
    return { sizes, counts };
  }

  /** The machines of a plan for all the jobs, as columns. */
  fillingsOf(assignment: Int32Array): Filling[] {
    const { big, machines } = this.problem.peeling;
    const found = Array.from({ length: machines }, () => ({ classes: [] as number[], load: 0 }));
    for (const [job, k] of this.classOf.entries()) {
      const machine = found[Math.max(0, assignment[big + job] - big)];
      machine.load += this.rates[job];
      if (k >= 0) machine.classes.push(k);
    }
    return found.map(({ classes, load }) => ({ classes, level: Math.min(this.top, Math.ceil(load / this.step)) }));
  }

  /** Puts true jobs in the places of their classes, and any left over on the lightest machines with room. */
  lift(placed: readonly (readonly number[])[], slots: number): Int32Array {
    const { rates, classOf } = this;
    const { machines, sizes } = this.covering;
    const places = sizes.map((): number[] => []);
    for (const [machine, classes] of placed.entries()) for (const k of classes) places[k].push(machine);
    const assignment = classOf.map((k) => (k < 0 ? undefined : places[k].pop()) ?? -1);

    const loads = new Float64Array(machines);
    const held = new Int32Array(machines);
    const count = (job: number): void => {
      loads[assignment[job]] += rates[job];
      if (++held[assignment[job]] >= slots) loads[assignment[job]] = Infinity;
    };
    for (let job = 0; job < rates.length; job++) if (assignment[job] >= 0) count(job);
    for (let job = 0; job < rates.length; job++) {
      if (assignment[job] >= 0) continue;
      assignment[job] = loads.reduce((lightest, load, machine) => (load < loads[lightest] ? machine : lightest), 0);
      count(job);
    }
    return assignment;
  }
}
