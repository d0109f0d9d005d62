import { NOWHERE, type Guard } from "./guards/guard.js";
import type { Step } from "./step.js";

export interface LayoutOptions {
  /** For each unit. */
  readonly rates: Float64Array;
  readonly machines: number;
  /** For all machines, or for each. Neighbourhoods do not fill a machine further, but only a guard counts it as strain. */
  readonly slots?: number | Float64Array;
  readonly guards?: readonly Guard[];
  /** Room for so many items beyond each unit's first. */
  readonly extraCopies?: number;
}

/**
 * Items on machines, with moves in constant time. An item is a unit, or one copy of it; at first item i is unit i, and
 * every item is `NOWHERE`. Each machine's items form a ring through `next` and `previous`, entered at `head`, which is
 * −1 for an empty machine. `loads`, `held`, `strain` and the guards' counts are derived from the rings. The arrays are
 * open for hot loops to read, and only the methods write them.
 */
export class Layout {
  readonly machines: number;
  readonly slots: Float64Array;
  readonly guards: readonly Guard[];
  readonly unitOf: Int32Array;
  /** For each item: its share of its unit's rate. */
  readonly rates: Float64Array;
  readonly machineOf: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly head: Int32Array;
  readonly held: Int32Array;
  readonly loads: Float64Array;
  /** The sum of the guards' strains: 0 exactly when the placed items keep every rule. */
  strain = 0;

  constructor({ rates, machines, slots = Infinity, guards = [], extraCopies = 0 }: LayoutOptions) {
    const items = rates.length + extraCopies;
    this.machines = machines;
    this.slots = typeof slots === "number" ? new Float64Array(machines).fill(slots) : slots;
    this.guards = guards;
    this.unitOf = new Int32Array(items);
    for (let unit = 0; unit < rates.length; unit++) this.unitOf[unit] = unit;
    // Only a copy's rate ever changes.
    this.rates = extraCopies > 0 ? new Float64Array(items) : rates;
    if (extraCopies > 0) this.rates.set(rates);
    this.machineOf = new Int32Array(items).fill(NOWHERE);
    this.next = new Int32Array(items);
    this.previous = new Int32Array(items);
    this.head = new Int32Array(machines).fill(-1);
    this.held = new Int32Array(machines);
    this.loads = new Float64Array(machines);
  }

  /** Puts item i on `machineOf[i]`. This also clears the rounding error that moves leave in the loads. */
  arrange(machineOf: ArrayLike<number>): void {
    this.head.fill(-1);
    this.held.fill(0);
    this.loads.fill(0);
    for (let item = this.rates.length - 1; item >= 0; item--) {
      const [from, to] = [this.machineOf[item], machineOf[item]];
      if (from !== to) this.strain += this.tell(this.unitOf[item], from, to);
      this.link(item, to);
    }
  }

  move(item: number, to: number): void {
    this.strain += this.tell(this.unitOf[item], this.machineOf[item], to);
    this.unlink(item);
    this.link(item, to);
  }

  /** Makes the item a copy of `unit` with this rate, on `to`. The layout must have room for extra copies. */
  recast(item: number, to: number, unit: number, rate: number): void {
    this.strain += this.tellRecast(this.unitOf[item], this.machineOf[item], unit, to);
    this.unlink(item);
    this.unitOf[item] = unit;
    this.rates[item] = rate;
    this.link(item, to);
  }

  take({ size, items, tos, units, rates }: Step): void {
    for (let at = 0; at < size; at++) this.recast(items[at], tos[at], units[at], rates[at]);
  }

  /** How much the strain would rise if a unit went from one machine to another. Either may be `NOWHERE`. */
  strainOfMove(unit: number, from: number, to: number): number {
    const rise = this.tell(unit, from, to);
    this.tell(unit, to, from);
    return rise;
  }

  /** How much the strain would rise if the step were taken. */
  strainOf({ size, items, tos, units }: Step): number {
    const { unitOf, machineOf } = this;
    if (this.guards.length === 0) return 0;
    let rise = 0;
    for (let at = 0; at < size; at++) {
      rise += this.tellRecast(unitOf[items[at]], machineOf[items[at]], units[at], tos[at]);
    }
    for (let at = size - 1; at >= 0; at--) this.tellRecast(units[at], tos[at], unitOf[items[at]], machineOf[items[at]]);
    return rise;
  }

  /** The machines that could ever take the unit, if a rule bars most of them. */
  choicesOf(unit: number): Int32Array | undefined {
    let fewest: Int32Array | undefined;
    for (const guard of this.guards) {
      const choices = guard.choicesOf?.(unit);
      if (choices && (!fewest || choices.length < fewest.length)) fewest = choices;
    }
    return fewest;
  }

  /** The machines, in sets whose members the rules treat alike, apart from what each one holds. */
  zones(): Int32Array[] {
    const shared = this.guards.flatMap(({ domainOf }) =>
      domainOf && new Set(domainOf).size < this.machines ? domainOf : [],
    );
    const zones = new Map<string, number[]>();
    for (let machine = 0; machine < this.machines; machine++) {
      const key = shared.map((domainOf) => domainOf[machine]).join();
      if (!zones.get(key)?.push(machine)) zones.set(key, [machine]);
    }
    return Array.from(zones.values(), (zone) => Int32Array.from(zone));
  }

  /** The item `steps` along the ring of a machine that is not empty. It becomes the head, so that picks move on. */
  rotate(machine: number, steps: number): number {
    let item = this.head[machine];
    for (let step = 0; step < steps; step++) item = this.next[item];
    return (this.head[machine] = item);
  }

  private tell(unit: number, from: number, to: number): number {
    const { guards } = this;
    let rise = 0;
    if (from !== to) for (let at = 0; at < guards.length; at++) rise += guards[at].move(unit, from, to);
    return rise;
  }

  private tellRecast(unit: number, from: number, successor: number, to: number): number {
    if (unit === successor) return this.tell(unit, from, to);
    return this.tell(unit, from, NOWHERE) + this.tell(successor, NOWHERE, to);
  }

  private unlink(item: number): void {
    const { next, previous } = this;
    const from = this.machineOf[item];
    if (from === NOWHERE) return;
    next[previous[item]] = next[item];
    previous[next[item]] = previous[item];
    this.head[from] = --this.held[from] === 0 ? -1 : next[item];
    this.loads[from] = this.held[from] === 0 ? 0 : Math.max(0, this.loads[from] - this.rates[item]);
  }

  private link(item: number, machine: number): void {
    const { next, previous } = this;
    this.machineOf[item] = machine;
    if (machine === NOWHERE) return;
    const head = this.head[machine];
    next[item] = head < 0 ? item : head;
    previous[item] = head < 0 ? item : previous[head];
    next[previous[item]] = item;
    previous[next[item]] = item;
    this.head[machine] = item;
    this.held[machine]++;
    this.loads[machine] += this.rates[item];
  }
}
