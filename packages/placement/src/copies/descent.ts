// Steepest descent on a sum of curves, by moves and swaps, which can be taken back. A machine is unsettled from a change
// in its load until it has no better trade with any other, so settling after a small change costs little.
import type { Curve } from "../costs/load-sum.js";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import { Step } from "../step.js";

/** Trades are drawn from this many items of each machine. */
const SAMPLE = 24;
/** A machine takes its best trade once it has weighed `enough`, and gives up after `most`. */
const TRADES = { enough: 512, most: 65_536 };
/** The costliest of so many unsettled machines goes next. */
const CANDIDATES = 32;
/** Work is counted in trades weighed. Asking the rules, or changing an item, costs about this many. */
const CHANGE_WORK = 12;
const NO_ITEM = -1;

export class Descent {
  /** The sum of the curve over the machines. */
  total = 0;
  work = 0;
  private curve: Curve = { at: () => 0 };
  private readonly costs: Float64Array;
  private readonly unsettled: number[] = [];
  private readonly isUnsettled: Uint8Array;
  /** Since the last `keep`: each changed item, with the machine, unit and rate that it had. */
  private readonly journal: number[] = [];
  private readonly trade: Step;
  private readonly own = new Int32Array(SAMPLE + 1);
  private readonly ownRates = new Float64Array(SAMPLE + 1);
  private partner = 0;

  /** The layout must keep the rules, and goes on keeping them. */
  constructor(
    private readonly layout: Layout,
    private readonly capacities: Float64Array,
  ) {
    this.costs = new Float64Array(layout.machines);
    this.isUnsettled = new Uint8Array(layout.machines);
    this.trade = new Step(layout, 2);
  }

  /** Starts afresh from the layout as it stands. */
  aim(curve: Curve): void {
    this.curve = curve;
    this.total = 0;
    this.costs.fill(0);
    for (let machine = 0; machine < this.costs.length; machine++) {
      this.revalue(machine);
      if (this.costs[machine] > 0) this.unsettle(machine);
    }
    this.keep();
  }

  /** Takes the step, unless it breaks a rule. */
  tryTake(step: Step): boolean {
    this.work += step.size * CHANGE_WORK;
    if (this.layout.strainOf(step) > 0) return false;
    this.take(step);
    return true;
  }

  /** @returns Whether every machine was settled before `work` reached the limit. */
  settle(limit: number): boolean {
    const { unsettled, costs } = this;
    while (unsettled.length > 0 && this.work < limit) {
      let next = unsettled.length - 1;
      for (let at = Math.max(0, next - CANDIDATES); at < unsettled.length; at++) {
        if (costs[unsettled[at]] > costs[unsettled[next]]) next = at;
      }
      const machine = unsettled[next];
      unsettled[next] = unsettled[unsettled.length - 1];
      unsettled.pop();
      this.isUnsettled[machine] = 0;
      if (this.findTrade(machine)) this.take(this.trade);
    }
    return unsettled.length === 0;
  }

  keep(): void {
    this.journal.length = 0;
  }

  /** Goes back to the last `keep`. */
  undo(): void {
    const { layout, journal } = this;
    for (let at = journal.length - 4; at >= 0; at -= 4) {
      const from = layout.machineOf[journal[at]];
      layout.recast(journal[at], journal[at + 1], journal[at + 2], journal[at + 3]);
      if (from !== NOWHERE) this.revalue(from);
      if (journal[at + 1] !== NOWHERE) this.revalue(journal[at + 1]);
    }
    for (const machine of this.unsettled.splice(0)) this.isUnsettled[machine] = 0;
    this.keep();
  }

  private take(step: Step): void {
    const { layout } = this;
    for (let at = 0; at < step.size; at++) {
      const item = step.items[at];
      this.journal.push(item, layout.machineOf[item], layout.unitOf[item], layout.rates[item]);
    }
    layout.take(step);
    for (let at = 0; at < step.touched; at++) {
      this.revalue(step.machines[at]);
      this.unsettle(step.machines[at]);
    }
    this.work += 2 * step.size * CHANGE_WORK;
  }

  private revalue(machine: number): void {
    const cost = this.curve.at(this.layout.loads[machine], machine);
    this.total += cost - this.costs[machine];
    this.costs[machine] = cost;
  }

  private unsettle(machine: number): void {
    if (!this.isUnsettled[machine]) this.unsettled.push(machine);
    this.isUnsettled[machine] = 1;
  }

  /** Leaves the machine's best trade in `trade`. False if none gains. */
  private findTrade(machine: number): boolean {
    const { layout, curve, costs, capacities, own, ownRates } = this;
    const { machines, loads, rates, head, next, held, slots } = layout;
    const offers = this.sample(machine);
    const load = loads[machine];
    let weighed = 0;
    let bestGain = 0;
    let bestGiven = NO_ITEM;
    let bestTaken = NO_ITEM;
    let bestOther = NOWHERE;
    let other = this.partner;
    for (let left = machines; left > 0 && weighed < (bestGain > 0 ? TRADES.enough : TRADES.most); left--) {
      other = other + 1 < machines ? other + 1 : 0;
      const before = costs[machine] + costs[other];
      if (before <= bestGain || other === machine) continue;
      // Machines of one capacity gain only by drawing together. No machine gains by relieving one that costs nothing.
      const gap = load - loads[other];
      const isAlike = capacities[machine] === capacities[other];
      const least = isAlike ? Math.min(0, gap) : costs[other] > 0 ? -Infinity : 0;
      const most = isAlike ? Math.max(0, gap) : costs[machine] > 0 ? Infinity : 0;

      const takings = Math.min(held[other], SAMPLE);
      let item = head[other];
      for (let turn = held[other] < slots[other] ? -1 : 0; turn < takings; turn++) {
        const taken = turn < 0 ? NO_ITEM : (item = next[item]);
        const rate = turn < 0 ? 0 : rates[taken];
        for (let offer = 0; offer < offers; offer++) {
          const shift = ownRates[offer] - rate;
          if (shift <= least || shift >= most) continue;
          const gain = before * (1 - 1e-9) - curve.at(load - shift, machine) - curve.at(loads[other] + shift, other);
          if (gain <= bestGain) continue;
          weighed += CHANGE_WORK;
          if (layout.strainOf(this.pose(machine, own[offer], other, taken)) > 0) continue;
          bestGain = gain;
          bestGiven = own[offer];
          bestTaken = taken;
          bestOther = other;
        }
      }
      weighed += 1 + offers * takings;
    }
    this.partner = other;
    this.work += weighed + (machines >> 2) + CHANGE_WORK;
    if (bestGain > 0) this.pose(machine, bestGiven, bestOther, bestTaken);
    return bestGain > 0;
  }

  /** Lists what the machine can offer, which includes nothing if it has a free slot. Returns how many. */
  private sample(machine: number): number {
    const { layout, own, ownRates } = this;
    const items = Math.min(layout.held[machine], SAMPLE);
    for (let at = 0; at < items; at++) ownRates[at] = layout.rates[(own[at] = layout.rotate(machine, 1))];
    own[items] = NO_ITEM;
    ownRates[items] = 0;
    return items + +(layout.held[machine] < layout.slots[machine]);
  }

  private pose(machine: number, given: number, other: number, taken: number): Step {
    const { trade } = this;
    trade.clear();
    if (given !== NO_ITEM) trade.move(given, other);
    if (taken !== NO_ITEM) trade.move(taken, machine);
    return trade;
  }
}
