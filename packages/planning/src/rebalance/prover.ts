import { gapOf, type Plan } from "@poi/bounds";
import { LIMITS, solve, type SolveOptions } from "@poi/ptas";
import type { Budget } from "../budget.js";

const TIGHTENING = 8;

/** The budget of each solve below the asked ε. A tighter bound only saves moves, so it is not worth a long wait. */
const TIGHT_ROUNDS = 4;

/** The budget of the one solve that may save every move. */
const INSISTING_ROUNDS = 7;

/** Leaves time to look for moves when the bound takes all that it is given. */
const TIME_SHARE = 0.8;

type Problem = Pick<SolveOptions, "rates" | "machines" | "slots" | "objective"> & { readonly epsilon: number };

/**
 * Decides whether a value is within 1+ε of the best, climbing a ladder of solves only as far as it must: the greedy
 * plan, ε itself, then ε/8, ε/64 and so on. The ladder does not depend on the current plan and its second rung is
 * `solve` as a user runs it, so whatever `solve` or an earlier rebalance certified is certified again.
 */
export class Prover {
  /** The solve with the highest bound. */
  bound: Plan;
  /** The solve with the best plan. */
  best: Plan;
  /** Whether the clock ended a solve. */
  timedOut = false;
  /** The ε of the next rung; 0 when there is none. */
  private next: number;

  private constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
    greedy: Plan,
  ) {
    this.bound = this.best = greedy;
    this.next = problem.epsilon;
  }

  /** Also checks the problem, as `solve` does. */
  static async open(problem: Problem, budget: Budget): Promise<Prover> {
    return new Prover(problem, budget, await solve({ ...problem, ...budget.run(0) }));
  }

  /** By the bound so far. */
  hasProved(value: number): boolean {
    return gapOf(value, this.bound.lowerBound) <= this.problem.epsilon;
  }

  /** False when a known plan shows that no bound can certify the value. */
  mayProve(value: number): boolean {
    return value <= this.best.expectedMaxLoad * (1 + this.problem.epsilon);
  }

  async proves(value: number): Promise<boolean> {
    while (!this.hasProved(value) && this.mayProve(value) && this.next > 0) await this.climb();
    return this.hasProved(value);
  }

  /**
   * As `proves`, but goes beyond the ladder, with a solve aimed at the very bound that the value needs. A bound that
   * falls short is dropped, or it could certify a later plan that the ladder cannot certify again.
   */
  async insistOn(value: number): Promise<void> {
    if ((await this.proves(value)) || !this.mayProve(value) || this.timedOut || this.budget.clock.ending) return;
    const room = (this.best.expectedMaxLoad * (1 + this.problem.epsilon)) / value - 1;
    const epsilon = Math.max(LIMITS.leastEpsilon, Math.min(room, this.problem.epsilon));
    const plan = await solve({ ...this.problem, epsilon, ...this.budget.run(INSISTING_ROUNDS, TIME_SHARE / 2) });
    if (gapOf(value, plan.lowerBound) <= this.problem.epsilon) this.bound = plan;
  }

  /** Makes `best` a certified plan, time allowing. */
  async certifyBest(): Promise<void> {
    if (!this.hasProved(this.best.expectedMaxLoad) && this.next === this.problem.epsilon) await this.climb();
  }

  private async climb(): Promise<void> {
    const epsilon = this.next;
    this.next = 0;
    if (await this.budget.clock.isOver()) return;
    const rounds = epsilon === this.problem.epsilon ? Infinity : TIGHT_ROUNDS;
    const plan = await solve({ ...this.problem, epsilon, ...this.budget.run(rounds, TIME_SHARE) });
    if (plan.lowerBound > this.bound.lowerBound) this.bound = plan;
    if (plan.expectedMaxLoad < this.best.expectedMaxLoad) this.best = plan;
    this.timedOut = plan.status === "time-limit";
    if (plan.status !== "certified" || plan.gap <= LIMITS.leastEpsilon) return;
    let tighter = epsilon;
    while (tighter >= plan.gap) tighter /= TIGHTENING;
    this.next = Math.max(tighter, LIMITS.leastEpsilon);
  }
}
