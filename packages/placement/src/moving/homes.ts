import { visitCopies, type Placement, type PlacementProblem } from "@poi/bounds";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Step } from "../step.js";

const END = -1;

/**
 * The cost of moving. An item pays a toll for each of its jobs that its machine does not hold now. A unit has several
 * homes if it has copies or its jobs are now apart, and none if it is new or drained. Tolls are whole numbers, so sums
 * are exact.
 */
export class Homes {
  /** The least toll of a job that has one, or 1. */
  readonly smallest: number;
  /** No layout pays less. */
  readonly forced: number;
  /** For each unit: what it pays away from all its homes, and at the best of them. */
  private readonly dearest: Float64Array;
  private readonly cheapest: Float64Array;
  /** Each unit's homes form a list, from `first` through `next`. Each takes a discount off the toll. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly machines: Int32Array;
  private readonly discounts: Float64Array;

  /** `tolls` has one for each job. */
  constructor({ units }: PlacementProblem, current: Placement, tolls: Float64Array) {
    const most = tolls.length + (current.extraCopies?.length ?? 0);
    this.dearest = units.sums(tolls);
    this.cheapest = this.dearest.slice();
    this.first = new Int32Array(units.count).fill(END);
    this.next = new Int32Array(most);
    this.machines = new Int32Array(most);
    this.discounts = new Float64Array(most);
    let count = 0;
    visitCopies(current, (job, machine) => {
      if (machine === NOWHERE) return;
      const unit = units.unitOf[job];
      let home = this.find(unit, machine);
      if (home === END) {
        this.next[(home = count++)] = this.first[unit];
        this.first[unit] = home;
        this.machines[home] = machine;
      }
      this.discounts[home] += tolls[job];
      this.cheapest[unit] = Math.min(this.cheapest[unit], this.dearest[unit] - this.discounts[home]);
    });
    this.forced = this.cheapest.reduce((sum, toll) => sum + toll, 0);
    this.smallest = tolls.reduce((least, toll) => (toll > 0 && (least === 0 || toll < least) ? toll : least), 0) || 1;
  }

  tollOf(unit: number, machine: number): number {
    if (machine === NOWHERE) return 0;
    const home = this.find(unit, machine);
    return home === END ? this.dearest[unit] : this.dearest[unit] - this.discounts[home];
  }

  /** What the unit pays away from all its homes. */
  dearestOf(unit: number): number {
    return this.dearest[unit];
  }

  /** Whether the unit would pay less elsewhere. */
  isAway(unit: number, machine: number): boolean {
    return this.tollOf(unit, machine) > this.cheapest[unit];
  }

  /** One of the homes where the unit pays least, or `NOWHERE`. Successive turns go through them all. */
  homeOf(unit: number, turn = 0): number {
    const { first, next, discounts } = this;
    const discount = this.dearest[unit] - this.cheapest[unit];
    if (first[unit] === END) return NOWHERE;
    for (let home = first[unit], left = turn; ; home = next[home] === END ? first[unit] : next[home]) {
      if (discounts[home] === discount && left-- === 0) return this.machines[home];
      if (next[first[unit]] === END) return this.machines[home];
    }
  }

  totalOf({ machineOf, unitOf }: Layout): number {
    return machineOf.reduce((sum, machine, item) => sum + this.tollOf(unitOf[item], machine), 0);
  }

  riseOf({ size, items, tos, units }: Step, { machineOf, unitOf }: Layout): number {
    let rise = 0;
    for (let at = 0; at < size; at++) {
      rise += this.tollOf(units[at], tos[at]) - this.tollOf(unitOf[items[at]], machineOf[items[at]]);
    }
    return rise;
  }

  private find(unit: number, machine: number): number {
    let home = this.first[unit];
    while (home !== END && this.machines[home] !== machine) home = this.next[home];
    return home;
  }
}
