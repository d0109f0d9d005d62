// Re-splitting two equal machines as evenly as possible lowers every objective (Proposition 4), so it needs no
// probabilities. For unequal ones a gauge says what is even.
import type { Gauge } from "../costs/gauge.js";
import type { Layout } from "../layout.js";
import type { Random } from "../random.js";
import { Step } from "../step.js";
import { ClosestSubset } from "./closest-subset.js";

/** The most trades weighed at once. Pairs with no more items than this, no rules and slots to spare, are split exactly. */
export const MOST_TRADES = 28;
/** Trades are drawn from this many items of each machine. */
const SAMPLE = 64;
/** Asking the guards about a trade, in units of the subset search's work. */
const WORK_PER_QUESTION = 8;

export class Resplitter {
  private readonly subsets = new ClosestSubset(MOST_TRADES);
  // A trade gives an item of the higher machine, takes one of the lower, or both; −1 stands for none.
  private readonly given = new Int32Array(MOST_TRADES);
  private readonly taken = new Int32Array(MOST_TRADES);
  private readonly shifts = new Float64Array(MOST_TRADES);
  private readonly highItems = new Int32Array(SAMPLE);
  private readonly lowItems = new Int32Array(SAMPLE);
  private readonly step: Step;
  private high = 0;
  private low = 0;
  private trades = 0;
  private work = 0;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {
    this.step = new Step(layout, 2 * MOST_TRADES);
  }

  /** Makes the best combination of up to `width` trades between two machines. Returns the work that it took. */
  level(first: number, second: number, width: number, gauge: Gauge): number {
    const { layout, step, shifts } = this;
    const { loads } = layout;
    const wanted = gauge.shiftToLevel(first, second, loads);
    this.high = wanted >= 0 ? first : second;
    this.low = first + second - this.high;
    const within = Math.abs(wanted) - 1e-14 * loads[this.high];
    if (!(within > 0)) return 1;

    this.work = 0;
    this.drawTrades(width);
    // Trades that each keep the rules may break one together, and fewer are less likely to.
    for (let trades = this.trades; trades > 0; trades = Math.min(trades - 1, (3 * trades) >> 2)) {
      const mask = this.subsets.find(shifts, trades, Math.abs(wanted), within);
      this.work += 2 << (trades >> 1);
      if (mask === 0) break;
      let shift = 0;
      step.clear();
      for (let trade = 0; trade < trades; trade++) {
        if (((mask >> trade) & 1) === 0) continue;
        this.addToStep(this.given[trade], this.taken[trade]);
        shift += shifts[trade];
      }
      if (!gauge.isLevelledBy(this.high, this.low, loads, shift) || layout.strainOf(step) > 0) continue;
      layout.take(step);
      break;
    }
    return this.work + 1;
  }

  /** Any combination of the trades keeps both machines within their slots. */
  private drawTrades(width: number): void {
    const { highItems, lowItems, random, high, low } = this;
    const { held, slots } = this.layout;
    let highLeft = this.sample(high, highItems);
    let lowLeft = this.sample(low, lowItems);
    let gifts = slots[low] - held[low];
    let takings = slots[high] - held[high];
    // Swaps shift less load than moves, so many of them combine into finer sums.
    const prefersSwaps = (highLeft + lowLeft > width || this.layout.guards.length > 0) && random.below(2) === 0;
    for (this.trades = 0; this.trades < width && highLeft + lowLeft > 0;) {
      const fromHigh = random.below(highLeft + lowLeft) < highLeft;
      const mayMove = (fromHigh ? gifts : takings) > 0;
      if (highLeft > 0 && lowLeft > 0 && (!mayMove || (prefersSwaps && random.below(4) > 0))) {
        this.addTrade(this.draw(highItems, highLeft--), this.draw(lowItems, lowLeft--));
      } else if (fromHigh) {
        const item = this.draw(highItems, highLeft--);
        if (mayMove && this.addTrade(item, -1)) gifts--;
      } else {
        const item = this.draw(lowItems, lowLeft--);
        if (mayMove && this.addTrade(-1, item)) takings--;
      }
    }
  }

  private sample(machine: number, into: Int32Array): number {
    const { layout } = this;
    const count = Math.min(layout.held[machine], SAMPLE);
    for (let i = 0; i < count; i++) into[i] = layout.rotate(machine, 1);
    this.work += count;
    return count;
  }

  private draw(items: Int32Array, left: number): number {
    const index = this.random.below(left);
    const item = items[index];
    items[index] = items[left - 1];
    return item;
  }

  /** False if the trade alone would break a rule. */
  private addTrade(given: number, taken: number): boolean {
    const { layout, step } = this;
    if (layout.guards.length > 0) {
      this.work += WORK_PER_QUESTION;
      step.clear();
      this.addToStep(given, taken);
      if (layout.strainOf(step) > 0) return false;
    }
    this.given[this.trades] = given;
    this.taken[this.trades] = taken;
    this.shifts[this.trades++] = (given < 0 ? 0 : layout.rates[given]) - (taken < 0 ? 0 : layout.rates[taken]);
    return true;
  }

  private addToStep(given: number, taken: number): void {
    if (given >= 0) this.step.move(given, this.low);
    if (taken >= 0) this.step.move(taken, this.high);
  }
}
