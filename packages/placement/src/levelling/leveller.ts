// Stage 2: local search on the unpeeled jobs. It keeps a working plan of its own, and offers it to the run.
import type { Pause, Problem } from "@poi/bounds";
import { descendingOrder } from "../descending-order.js";
import type { Random } from "../random.js";
import { Annealer } from "../anneal.js";
import { LoadSum } from "../costs/load-sum.js";
import { Trades } from "../neighbourhoods/trades.js";
import { Layout } from "../layout.js";
import { rematch } from "./rematch.js";
import { MOST_TRADES, Resplitter } from "./resplit.js";

/** Work between looks at the clock: about a millisecond. */
const SLICE = 1e5;
/** Work before the first look at the plan's value. Valuing costs about as much, so the interval then doubles. */
const FIRST_LOOK = 2e4;
const DESCENT_WORK = 5e5;
const DESCENT_WORK_PER_JOB = 400;
const PROPOSALS = 1e5;
const TEMPERATURES = 24;
/** The last temperature, as a fraction of the first. */
const COOLING = 1 / 30;

/** What the leveller needs of a run on identical machines. */
export interface LevellingRun {
  readonly problem: Problem;
  readonly slots: number;
  /** The best plan so far. It follows the problem's descending rates. */
  readonly assignment: Int32Array;
  readonly random: Random;
  readonly pause: Pause;
  isDone(): boolean;
  offer(assignment: Int32Array): unknown;
  /** A convex cost of a machine's load, aimed this share of the way from the best plan to one that ends the run. */
  costTowards(share: number): { at(load: number): number; slopeAt(load: number): number };
  /** About how much lighter every load must be for the best plan to reach the bound. */
  loadGap(): number;
}

export class Leveller {
  private readonly layout: Layout;
  private readonly resplitter: Resplitter;
  private annealer?: Annealer;
  private readonly big: number;
  /** The run's plan when this stage last saw it. */
  private seen?: Int32Array;
  private width = 12;

  constructor(private readonly run: LevellingRun) {
    const { big, machines } = run.problem.peeling;
    this.big = big;
    this.layout = new Layout({ rates: run.problem.descending.subarray(big), machines, slots: run.slots });
    this.resplitter = new Resplitter(this.layout, run.random);
  }

  async work(effort: number): Promise<void> {
    const { run } = this;
    if (run.assignment !== this.seen) this.adopt(run.assignment.subarray(this.big), this.big);
    await run.pause();
    this.width = Math.min(MOST_TRADES, 12 + 2 * Math.log2(effort));
    if (effort > 1) await this.anneal(effort * PROPOSALS, 1);
    await this.descend(effort);
    this.seen = run.assignment;
  }

  /** Levels a plan for the unpeeled jobs that another stage made, and offers the result. */
  async polish(assignment: Int32Array, effort: number): Promise<void> {
    this.adopt(assignment);
    await this.descend(1);
    if (!this.run.isDone()) await this.anneal(effort * PROPOSALS, 1 / 4);
    await this.descend(1);
    this.seen = undefined;
  }

  private adopt(assignment: Int32Array, firstMachine = 0): void {
    // LPT may add to a big job's machine only by a rounding error, and any other machine is as good.
    this.layout.arrange(assignment.map((machine) => Math.max(0, machine - firstMachine)));
  }

  private offer(): void {
    const { big, layout } = this;
    const assignment = new Int32Array(big + layout.rates.length);
    for (let job = 0; job < assignment.length; job++)
      assignment[job] = job < big ? job : big + layout.machineOf[job - big];
    this.run.offer(assignment);
  }

  /** Levels until the loads stop drawing together, or the work is spent. */
  private async descend(effort: number): Promise<void> {
    const { run, layout } = this;
    const budget = effort * (DESCENT_WORK + DESCENT_WORK_PER_JOB * layout.rates.length);
    let spread = this.spread();
    for (let spent = 0, interval = FIRST_LOOK; spent < budget && !run.isDone(); interval *= 2) {
      for (const until = Math.min(budget, spent + interval); spent < until;) spent += await this.sweep();
      this.offer();
      if (run.isDone()) return;
      await run.pause();
      const before = spread;
      spread = this.spread();
      if (spread >= before * (1 - 1e-6) && spent * 8 > budget / effort) return;
    }
  }

  /** One rematching, then a re-split for each machine of the heavier half with a lighter one. */
  private async sweep(): Promise<number> {
    const { layout, resplitter, run } = this;
    const { machines } = layout;
    await rematch(layout, run.random, run.pause);
    const { order } = descendingOrder(layout.loads);
    let work = 40 * machines + 100;
    for (let pair = 0, pauseAt = work + SLICE; pair < machines; pair++) {
      // The heaviest machines decide the value, so low ranks are drawn more often.
      const heavy = Math.floor(run.random.next() ** 3 * (machines - 1));
      const light = heavy + 1 + run.random.below(machines - 1 - heavy);
      if (light < machines) work += resplitter.level(order[heavy], order[light], this.width);
      if (work < pauseAt) continue;
      pauseAt = work + SLICE;
      await run.pause();
    }
    await run.pause();
    return work;
  }

  private spread(): number {
    const { meanLoad } = this.run.problem.peeling;
    return this.layout.loads.reduce((sum, load) => sum + (load / meanLoad - 1) ** 2, 0);
  }

  private async anneal(proposals: number, heat: number): Promise<void> {
    const { run, layout } = this;
    const { unit } = run.problem;
    // Too few proposals for each job would only heat the plan.
    if (proposals < 100 * layout.rates.length) return;
    const annealer = (this.annealer ??= new Annealer(layout, new Trades(layout, run.random), run.random));

    const cost = run.costTowards(run.random.below(2) === 0 ? 1 : run.random.next());
    const top = layout.loads.reduce((a, b) => Math.max(a, b));
    const gap = Math.min(run.loadGap(), 0.01 * top);
    const hottest = heat * Math.max(gap, unit) * cost.slopeAt(top) * (0.2 + 0.6 * run.random.next());

    for (let step = 0; step < TEMPERATURES; step++) {
      const temperature = hottest * COOLING ** (step / (TEMPERATURES - 1));
      const slice = Math.max(SLICE, layout.machines);
      for (let left = proposals / TEMPERATURES; left > 0; left -= slice) {
        if (annealer.run(new LoadSum(layout, cost), { temperature, proposals: Math.min(left, slice) })) return;
        await run.pause();
      }
    }
  }
}
