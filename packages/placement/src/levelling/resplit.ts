// Re-splitting two machines as evenly as possible lowers every objective (Proposition 4), so it needs no probabilities.
import type { Random } from "../random.js";
import { ClosestSubset } from "./closest-subset.js";
import type { Layout } from "../layout.js";

/** The most trades weighed at once. Pairs with no more jobs than this, and slots to spare, are split exactly. */
export const MOST_TRADES = 28;
/** Trades are drawn from this many jobs of each machine. */
const SAMPLE = 64;

export class Resplitter {
  private readonly subsets = new ClosestSubset(MOST_TRADES);
  // A trade gives a job of the heavier machine, takes one of the lighter, or both; −1 stands for none.
  private readonly given = new Int32Array(MOST_TRADES);
  private readonly taken = new Int32Array(MOST_TRADES);
  private readonly shifts = new Float64Array(MOST_TRADES);
  private readonly heavyJobs = new Int32Array(SAMPLE);
  private readonly lightJobs = new Int32Array(SAMPLE);
  private trades = 0;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {}

  /** Makes the best combination of up to `width` trades between two machines. Returns the work that it took. */
  level(first: number, second: number, width: number): number {
    const { layout, given, taken } = this;
    const { loads } = layout;
    const heavy = loads[first] >= loads[second] ? first : second;
    const light = first + second - heavy;
    const half = (loads[heavy] - loads[light]) / 2;
    const within = half - 1e-14 * loads[heavy];
    if (within <= 0) return 1;

    const sampled = this.drawTrades(heavy, light, width);
    const mask = this.subsets.find(this.shifts, this.trades, half, within);
    for (let trade = 0; trade < this.trades; trade++) {
      if (((mask >> trade) & 1) === 0) continue;
      if (given[trade] >= 0) layout.move(given[trade], light);
      if (taken[trade] >= 0) layout.move(taken[trade], heavy);
    }
    return sampled + (2 << (this.trades >> 1));
  }

  /** Any combination of the trades keeps both machines within their slots. */
  private drawTrades(heavy: number, light: number, width: number): number {
    const { heavyJobs, lightJobs, random } = this;
    const { held, slots } = this.layout;
    let heavyLeft = this.sample(heavy, heavyJobs);
    let lightLeft = this.sample(light, lightJobs);
    const sampled = heavyLeft + lightLeft;
    let gifts = slots[light] - held[light];
    let takings = slots[heavy] - held[heavy];
    // Swaps shift less load than moves, so many of them combine into finer sums.
    const prefersSwaps = sampled > width && random.below(2) === 0;
    for (this.trades = 0; this.trades < width && heavyLeft + lightLeft > 0;) {
      const fromHeavy = random.below(heavyLeft + lightLeft) < heavyLeft;
      const mayMove = (fromHeavy ? gifts : takings) > 0;
      if (heavyLeft > 0 && lightLeft > 0 && (!mayMove || (prefersSwaps && random.below(4) > 0))) {
        this.addTrade(this.draw(heavyJobs, heavyLeft--), this.draw(lightJobs, lightLeft--));
      } else if (fromHeavy) {
        const job = this.draw(heavyJobs, heavyLeft--);
        if (gifts-- > 0) this.addTrade(job, -1);
      } else {
        const job = this.draw(lightJobs, lightLeft--);
        if (takings-- > 0) this.addTrade(-1, job);
      }
    }
    return sampled;
  }

  private sample(machine: number, into: Int32Array): number {
    const { layout } = this;
    const count = Math.min(layout.held[machine], SAMPLE);
    for (let i = 0; i < count; i++) into[i] = layout.rotate(machine, 1);
    return count;
  }

  private draw(jobs: Int32Array, left: number): number {
    const index = this.random.below(left);
    const job = jobs[index];
    jobs[index] = jobs[left - 1];
    return job;
  }

  private addTrade(given: number, taken: number): void {
    const { rates } = this.layout;
    this.given[this.trades] = given;
    this.taken[this.trades] = taken;
    this.shifts[this.trades++] = (given < 0 ? 0 : rates[given]) - (taken < 0 ? 0 : rates[taken]);
  }
}
