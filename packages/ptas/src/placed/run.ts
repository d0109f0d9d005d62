import { gapOf, type Break, type Pause, type Placement, type PlacementProblem } from "@poi/bounds";
import { Random, type Clock, type SearchRun, type Valued } from "@poi/placement";
import type { PlacementProver } from "../proof/prover.js";
import { checkPlacement } from "./problem.js";

/** Attempts that break more than this are not told apart. */
const MOST_BREAKS = 1000;

/** The best plan so far, beside the prover's bound. Only the plain check lets a placement become the plan. */
export class PlacementRun implements SearchRun {
  best?: Valued;
  /** Until there is a plan: the attempt that broke the least. */
  closest?: { readonly placement: Placement; readonly breaks: readonly Break[] };
  readonly random = new Random();
  readonly pause: Pause;

  constructor(
    readonly problem: PlacementProblem,
    readonly epsilon: number,
    readonly aimsAhead: boolean,
    private readonly prover: PlacementProver,
    clock: Clock,
  ) {
    this.pause = () => clock.pause();
  }

  /** Summing the same loads in another order can put a best plan a last digit under the prover's. */
  get bound(): number {
    return Math.min(this.prover.bound, this.best?.value ?? Infinity);
  }

  get gap(): number {
    return this.best ? gapOf(this.best.value, this.bound) : Infinity;
  }

  isDone(): boolean {
    return this.gap <= this.epsilon;
  }

  offer(placement: Placement, evenIfWorse = false): void {
    const { problem, best } = this;
    const breaks = checkPlacement(problem, placement, best ? 1 : MOST_BREAKS);
    if (breaks.length > 0) {
      if (!best && breaks.length <= (this.closest?.breaks.length ?? Infinity)) this.closest = { placement, breaks };
      return;
    }
    const loads = problem.loadsOf(placement);
    const value = problem.history ? problem.valueOf(placement) : problem.valueOfLoads(loads);
    if (!best || evenIfWorse || value < best.value) this.best = { placement, loads, value };
    this.closest = undefined;
  }
}
