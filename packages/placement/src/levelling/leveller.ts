// Local search on mean loads: descent by rematching and re-splitting, and annealing to leave where that ends.
import type { Pause } from "@poi/bounds";
import { Annealer } from "../anneal.js";
import type { Gauge } from "../costs/gauge.js";
import { LoadSum, type Curve } from "../costs/load-sum.js";
import { descendingOrder } from "../descending-order.js";
import type { Layout } from "../layout.js";
import { Trades } from "../neighbourhoods/trades.js";
import type { Random } from "../random.js";
import { Step } from "../step.js";
import { rematch } from "./rematch.js";
import { MOST_TRADES, Resplitter } from "./resplit.js";

/** Work between looks at the clock: about a millisecond. */
const SLICE = 1e5;
/** Work before the first look at the plan's value. Valuing costs about as much, so the interval then doubles. */
const FIRST_LOOK = 2e4;
const PROPOSALS = 1e5;
const TEMPERATURES = 24;
/** The last temperature, as a fraction of the first. */
const COOLING = 1 / 30;

/** What the leveller needs of the run that it works for. */
export interface Levelling {
  readonly layout: Layout;
  /** Sets of machines that can mostly trade their items. */
  readonly pools: readonly Int32Array[];
  /** The work of a descent with an effort of 1. */
  readonly descentWork: number;
  readonly random: Random;
  readonly pause: Pause;
  isDone(): boolean;
  /** Offers the layout as it stands. */
  offer(): void;
  /** For the layout as it stands. */
  gauge(): Gauge;
  /** What to anneal on, and from which temperature. It may differ from call to call. */
  heating(): { readonly curve: Curve; readonly hottest: number };
}

export class Leveller {
  private resplitter?: Resplitter;
  private annealer?: Annealer;
  private width = 12;

  constructor(private readonly run: Levelling) {}

  /** One round, for an effort of 1, 2, 4, … The layout must keep the rules. */
  async work(effort: number): Promise<void> {
    await this.run.pause();
    this.width = Math.min(MOST_TRADES, 12 + 2 * Math.log2(effort));
    if (effort > 1) await this.anneal(effort, 1);
    await this.descend(effort);
  }

  /** Levels until the machines stop drawing together, or the work is spent. */
  async descend(effort: number): Promise<void> {
    const { run } = this;
    const budget = effort * run.descentWork;
    for (let spent = 0, interval = FIRST_LOOK; spent < budget && !run.isDone(); interval *= 2) {
      const gauge = run.gauge();
      const before = this.spread(gauge);
      for (const until = Math.min(budget, spent + interval); spent < until;) spent += await this.sweep(gauge);
      run.offer();
      if (run.isDone()) return;
      await run.pause();
      if (this.spread(gauge) >= before * (1 - 1e-6) && spent * 8 > run.descentWork) return;
    }
  }

  /**
   * A descent on few items is stuck after a few sweeps. Each time that it is, two random swaps start another.
   * The layout must have no guards.
   */
  async hop(): Promise<void> {
    const { run } = this;
    const { layout, random } = run;
    const gauge = run.gauge();
    const swap = new Step(layout, 2);
    for (let spent = 0, best = Infinity; spent * 8 < run.descentWork && !run.isDone();) {
      let before: number;
      let spread = this.spread(gauge);
      do {
        spent += (await this.sweep(gauge)) + (await this.sweep(gauge));
        [before, spread] = [spread, this.spread(gauge)];
      } while (spread < before * (1 - 1e-6));
      if (spread < best) {
        best = spread;
        run.offer();
      }
      for (let swaps = 0; swaps < 2; swaps++) {
        const [first, second] = [random.below(layout.rates.length), random.below(layout.rates.length)];
        if (layout.machineOf[first] === layout.machineOf[second]) continue;
        swap.clear();
        swap.move(first, layout.machineOf[second]);
        swap.move(second, layout.machineOf[first]);
        layout.take(swap);
      }
    }
  }

  /** `heat` scales the first temperature. */
  async anneal(effort: number, heat: number): Promise<void> {
    const { layout, random, pause } = this.run;
    const proposals = effort * PROPOSALS;
    // Too few proposals for each item would only heat the plan.
    if (proposals < 100 * layout.rates.length) return;
    const annealer = (this.annealer ??= new Annealer(layout, new Trades(layout, random), random));
    const { curve, hottest } = this.run.heating();
    const slice = Math.max(SLICE, layout.machines);
    for (let stage = 0; stage < TEMPERATURES; stage++) {
      const temperature = heat * hottest * COOLING ** (stage / (TEMPERATURES - 1));
      for (let left = proposals / TEMPERATURES; left > 0; left -= slice) {
        if (annealer.run(new LoadSum(layout, curve), { temperature, proposals: Math.min(left, slice) })) return;
        await pause();
      }
    }
  }

  /** One rematching, then a re-split for each machine of the higher half with a lower one. */
  private async sweep(gauge: Gauge): Promise<number> {
    const { layout, pools, random, pause } = this.run;
    const { machines } = layout;
    const resplitter = (this.resplitter ??= new Resplitter(layout, random));
    for (const pool of pools) await rematch(layout, pool, { gauge, random, pause });
    const heights = layout.loads.map((load, machine) => gauge.heightOf(machine, load));
    const lowest = heights.reduce((least, height) => Math.min(least, height), 0);
    const { order } = descendingOrder(heights.map((height) => height - lowest));
    let work = 40 * machines + 100;
    for (let pair = 0, pauseAt = work + SLICE; pair < machines; pair++) {
      // The highest machines decide the value, so low ranks are drawn more often.
      const high = Math.floor(random.next() ** 3 * (machines - 1));
      const low = high + 1 + random.below(machines - 1 - high);
      if (low < machines) work += resplitter.level(order[high], order[low], this.width, gauge);
      if (work < pauseAt) continue;
      pauseAt = work + SLICE;
      await pause();
    }
    await pause();
    return work;
  }

  /** The squared distance from level, which every step of a descent lowers. */
  private spread(gauge: Gauge): number {
    const { loads } = this.run.layout;
    const { offsets, widths } = gauge;
    const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
    const level = (total(loads) - total(offsets)) / total(widths);
    return total(loads.map((load, machine) => widths[machine] * (gauge.heightOf(machine, load) - level) ** 2));
  }
}
