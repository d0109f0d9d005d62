import { PlacementProblem, type Pause, type Placement } from "@poi/bounds";
import type { Random } from "../random.js";
import type { SearchRun, Valued } from "../searcher.js";
import type { HistoryRun } from "./history-run.js";
import { meanOf } from "./vectors.js";

/** A run that knows only the jobs' means over a history's first windows, and takes them for fixed loads. */
export class MeansRun implements SearchRun {
  readonly problem: PlacementProblem;
  readonly epsilon = 1e-3;
  readonly aimsAhead = false;
  readonly random: Random;
  readonly pause: Pause;
  /** The even split. */
  readonly bound: number;
  best?: Valued;

  /** @param onAttempt - Sees each placement that is offered and breaks a rule. */
  constructor(
    { problem, random, pause }: HistoryRun,
    length: number,
    private readonly onAttempt?: (placement: Placement) => void,
  ) {
    const { windows, loads } = problem.spec.history;
    const rates = new Float64Array(problem.jobs).map((_, job) =>
      meanOf(loads.subarray(job * windows, job * windows + length)),
    );
    this.problem = new PlacementProblem({ ...problem.spec, rates, history: undefined, objective: "deterministic" });
    this.random = random;
    this.pause = pause;
    this.bound = this.problem.totalRate / problem.capacities.reduce((sum, capacity) => sum + capacity, 0);
  }

  isDone(): boolean {
    return (this.best?.value ?? Infinity) <= this.bound * (1 + this.epsilon);
  }

  offer(placement: Placement): void {
    if (this.problem.breaksOf(placement, 1).length > 0) return this.onAttempt?.(placement);
    const loads = this.problem.loadsOf(placement);
    const value = this.problem.valueOfLoads(loads);
    if (value < (this.best?.value ?? Infinity)) this.best = { placement, loads, value };
  }
}
