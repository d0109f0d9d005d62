import { lowerBound, machineLoads, type Certificate, type Pause, type Problem } from "@poi/bounds";
import { Random, type Clock } from "@poi/placement";
import { LoadCost, loadDistance } from "./load-cost.js";
import type { Progress } from "./options.js";

/** When a run is over, in terms of the problem's measure. */
export interface Goal {
  isMet(value: number, bound: number): boolean;
  /** A bound this high would end the run, with a plan of this value. */
  neededBound(value: number): number;
  /** A plan this good would end the run, with this bound. */
  neededValue(bound: number): number;
  /** Where the exhaustive search prunes: a little above the needed bound, so that rounding cannot spoil the proof. */
  cutoff(value: number): number;
}

/** The best plan and the best bound so far. Stages propose; only `@poi/bounds` values what they propose. */
export class Run {
  /** Follows the problem's descending rates. */
  assignment: Int32Array;
  loads: Float64Array;
  value: number;
  bound = 0;
  certificate: Certificate = { kind: "water-filling" };
  stage: Progress["stage"] = "greedy";
  /** The search has finished, so no stage can add anything. */
  isExhausted = false;
  readonly random = new Random();
  readonly pause: Pause = () => this.clock.pause();

  constructor(
    readonly problem: Problem,
    /** As the caller gave them; the problem forgets slots that no sensible plan can fill. */
    readonly slots: number,
    readonly goal: Goal,
    readonly clock: Clock,
    first: Int32Array,
  ) {
    this.assignment = first;
    this.loads = machineLoads(problem.descending, first, problem.machines);
    this.value = problem.value(this.loads);
  }

  isDone(): boolean {
    return this.isExhausted || this.goal.isMet(this.value, this.bound);
  }

  /** Keeps the plan if it is better, and returns its value. The array must not be changed afterwards. */
  offer(assignment: Int32Array, evenIfWorse = false): number {
    const loads = machineLoads(this.problem.descending, assignment, this.problem.machines);
    const value = this.problem.value(loads);
    // Chances near 1 round to the same number, and the later plan is the more level.
    if (evenIfWorse || value < this.value || (value === 1 && this.value === 1)) {
      [this.assignment, this.loads, this.value] = [assignment, loads, value];
    }
    return value;
  }

  costTowards(share: number): LoadCost {
    const { measure, unit } = this.problem;
    const aim = share * loadDistance(measure, this, this.value, this.goal.neededValue(this.bound));
    return LoadCost.near(measure, this, unit > 0 ? Math.ceil(aim / unit) * unit : aim);
  }

  loadGap(): number {
    return loadDistance(this.problem.measure, this, this.value, this.bound);
  }

  /** Bounds 1 and 2. They take linear time, and belong to the first plan: the clock does not stop them. */
  async proveByCounting(): Promise<void> {
    for (const kind of ["water-filling", "pigeonhole"] as const) {
      if (!this.isDone()) this.raise(await lowerBound(this.problem, { kind }), { kind });
    }
  }

  raise(bound: number, certificate: Certificate): void {
    if (bound > this.bound) [this.bound, this.certificate] = [bound, certificate];
  }
}
