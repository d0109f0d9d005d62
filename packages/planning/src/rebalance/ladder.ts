import { gapOf, type Placement, type PlacementPlan, type Plan } from "@poi/bounds";
import type { Judge, Valued } from "@poi/placement";
import { LIMITS, NoPlanError, type RunOptions } from "@poi/ptas";
import type { Budget } from "../budget.js";

const TIGHTENING = 8;

/** The budget of each solve below the asked ε. A tighter bound only saves moves, so it is not worth a long wait. */
const TIGHT_ROUNDS = 4;

/** The budget of the one solve that may save every move. */
const INSISTING_ROUNDS = 7;

/** Leaves time to look for moves when the bound takes all that it is given. */
const TIME_SHARE = 0.8;

/** The problem with no regard to moves. */
export interface FromScratch<Solved> {
  readonly epsilon: number;
  /** The solves are not meant to prove anything, so one is enough. */
  readonly aimsAhead: boolean;
  solve(options: RunOptions & { readonly epsilon: number; readonly start?: Placement }): Promise<Solved>;
  /** The plan as the search for moves sees it. */
  valued(plan: Solved): Valued;
}

/**
 * Decides whether a value is within 1+ε of the best, climbing a ladder of solves only as far as it must: the greedy
 * plan, ε itself, then ε/8, ε/64 and so on. The ladder does not depend on the current plan and its second rung is
 * `solve` as a user runs it, so whatever `solve` or an earlier rebalance certified is certified again.
 */
export class Ladder<Solved extends Plan | PlacementPlan> implements Judge {
  /** The solve with the highest bound. */
  bound: Solved;
  best: Valued;
  /** Whether the clock ended a solve. */
  timedOut = false;
  /** The ε of the next rung; 0 when there is none. */
  private next: number;

  private constructor(
    private readonly problem: FromScratch<Solved>,
    private readonly budget: Budget,
    first: Solved,
    /** Whether a solve might find no plan without one to start from. */
    private readonly needsStart: boolean,
  ) {
    this.bound = first;
    this.best = problem.valued(first);
    this.next = problem.epsilon;
  }

  /** `findLegal` is asked for a plan that keeps the rules only if the greedy plan does not. @throws What `solve` throws. */
  static async open<Solved extends Plan | PlacementPlan>(
    problem: FromScratch<Solved>,
    budget: Budget,
    findLegal: () => Promise<Placement | undefined>,
  ): Promise<Ladder<Solved>> {
    const { epsilon } = problem;
    let ladder: Ladder<Solved>;
    try {
      ladder = new Ladder(problem, budget, await problem.solve({ epsilon, ...budget.run(0) }), false);
    } catch (error) {
      if (!(error instanceof NoPlanError)) throw error;
      const legal = await findLegal();
      const run = legal ? budget.run(0) : budget.run(Infinity, TIME_SHARE);
      ladder = new Ladder(problem, budget, await problem.solve({ epsilon, start: legal, ...run }), true);
    }
    // The greedy plan knows only the means, so it is no measure of a plan for later windows.
    if (problem.aimsAhead) await ladder.climb();
    return ladder;
  }

  hasProved(value: number): boolean {
    return gapOf(value, this.bound.lowerBound) <= this.problem.epsilon;
  }

  /** Certified; or, when not even the best plan could be, within 1+ε of that plan. */
  async isGood(value: number): Promise<boolean> {
    return (await this.proves(value)) || (this.mayProve(value) && !this.hasProved(this.best.value));
  }

  /**
   * Goes beyond the ladder, with a solve aimed at the very bound that the value needs. A bound that falls short is
   * dropped, or it could certify a later plan that the ladder cannot certify again.
   */
  async insistOn(value: number): Promise<void> {
    const { problem, budget } = this;
    if ((await this.proves(value)) || !this.mayProve(value)) return;
    if (this.timedOut || budget.clock.ending || problem.aimsAhead) return;
    const room = (this.best.value * (1 + problem.epsilon)) / value - 1;
    const epsilon = Math.max(LIMITS.leastEpsilon, Math.min(room, problem.epsilon));
    const plan = await this.solve(epsilon, budget.run(INSISTING_ROUNDS, TIME_SHARE / 2));
    if (gapOf(value, plan.lowerBound) <= problem.epsilon) this.bound = plan;
  }

  async improveBest(): Promise<void> {
    if (!this.hasProved(this.best.value) && this.next === this.problem.epsilon) await this.climb();
  }

  /** False when a known plan shows that no bound can certify the value. */
  private mayProve(value: number): boolean {
    return value <= this.best.value * (1 + this.problem.epsilon);
  }

  private async proves(value: number): Promise<boolean> {
    while (!this.hasProved(value) && this.mayProve(value) && this.next > 0) await this.climb();
    return this.hasProved(value);
  }

  private solve(epsilon: number, run: RunOptions): Promise<Solved> {
    return this.problem.solve({ epsilon, ...run, ...(this.needsStart && { start: this.best.placement }) });
  }

  private async climb(): Promise<void> {
    const epsilon = this.next;
    this.next = 0;
    if (await this.budget.clock.isOver()) return;
    const rounds = epsilon === this.problem.epsilon ? Infinity : TIGHT_ROUNDS;
    const plan = await this.solve(epsilon, this.budget.run(rounds, TIME_SHARE));
    if (plan.lowerBound > this.bound.lowerBound || this.problem.aimsAhead) this.bound = plan;
    if (plan.expectedMaxLoad < this.best.value || this.problem.aimsAhead) this.best = this.problem.valued(plan);
    this.timedOut = plan.status === "time-limit";
    if (plan.status !== "certified" || plan.gap <= LIMITS.leastEpsilon || this.problem.aimsAhead) return;
    let tighter = epsilon;
    while (tighter >= plan.gap) tighter /= TIGHTENING;
    this.next = Math.max(tighter, LIMITS.leastEpsilon);
  }
}
