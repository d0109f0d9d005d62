import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";

const MIXED = -1;

/** What one guard has said of its domains. */
interface Refusals {
  readonly domainOf: Int32Array;
  /** For each node: the domain of all its machines, or `MIXED`. */
  readonly domainAt: Int32Array;
  /** For each domain: the last search in which it refused. */
  readonly refusedIn: Int32Array;
}

/**
 * Finds the machine that an item leaves least full, by branch and bound in a tournament tree. Machines that the rules
 * cannot tell apart are neighbours in it, so a refusal rules out a whole zone or kind in logarithmic time.
 */
export class FullnessTree {
  private readonly leaves: number;
  private readonly machineAt: Int32Array;
  private readonly leafOf: Int32Array;
  /** For each node: the least load ÷ capacity of a machine with a free slot, and the least 1 ÷ capacity. */
  private readonly fullness: Float64Array;
  private readonly narrowness: Float64Array;
  /** For each guard, if it has domains of several machines. */
  private readonly refusals: (Refusals | undefined)[];
  private readonly stack = new Int32Array(64);
  private searches = 0;

  constructor(
    private readonly layout: Layout,
    capacities: Float64Array,
  ) {
    const { machines, guards } = layout;
    const leaves = (this.leaves = 2 ** Math.ceil(Math.log2(machines)));
    const counts = guards.map(({ domainOf }) => new Set(domainOf).size);
    const shared = guards.map(({ domainOf }, at) => (counts[at] < machines ? domainOf : undefined));
    const coarsestFirst = [...shared.keys()].sort((a, b) => counts[a] - counts[b]).flatMap((at) => shared[at] ?? []);
    this.machineAt = new Int32Array(machines).map((_, machine) => machine);
    this.machineAt.sort((a, b) => {
      const telling = coarsestFirst.find((domainOf) => domainOf[a] !== domainOf[b]);
      return telling ? telling[a] - telling[b] : capacities[b] - capacities[a] || a - b;
    });
    this.leafOf = new Int32Array(machines);
    this.fullness = new Float64Array(2 * leaves).fill(Infinity);
    this.narrowness = new Float64Array(2 * leaves).fill(Number.MAX_VALUE);
    this.machineAt.forEach((machine, at) => {
      this.leafOf[machine] = leaves + at;
      this.narrowness[leaves + at] = 1 / capacities[machine];
      this.update(machine);
    });
    for (let node = leaves - 1; node > 0; node--) {
      this.narrowness[node] = Math.min(this.narrowness[2 * node], this.narrowness[2 * node + 1]);
    }
    this.refusals = shared.map((domainOf) => domainOf && this.refusalsOf(domainOf));
  }

  /** Call when a machine's load has changed. */
  update(machine: number): void {
    const { fullness } = this;
    const { loads, held, slots } = this.layout;
    let node = this.leafOf[machine];
    fullness[node] = held[machine] < slots[machine] ? loads[machine] * this.narrowness[node] : Infinity;
    for (node >>= 1; node > 0; node >>= 1) fullness[node] = Math.min(fullness[2 * node], fullness[2 * node + 1]);
  }

  /** Among the machines that take the item. After `patience` machines it settles for the best so far, or `NOWHERE`. */
  leastFull(item: number, patience: number): number {
    const { fullness, narrowness, stack, leaves } = this;
    const rate = this.layout.rates[item];
    let best = NOWHERE;
    let least = Infinity;
    this.searches++;
    stack[0] = 1;
    for (let depth = 1, asked = 0; depth > 0 && asked < patience;) {
      const node = stack[--depth];
      const full = fullness[node] + rate * narrowness[node];
      if (full >= least || (asked > 0 && this.hasRefused(node))) continue;
      if (node < leaves) {
        const left = 2 * node;
        const better =
          left + +(fullness[left + 1] + rate * narrowness[left + 1] < fullness[left] + rate * narrowness[left]);
        stack[depth++] = better ^ 1;
        stack[depth++] = better;
        continue;
      }
      asked++;
      if (!this.takes(this.machineAt[node - leaves], this.layout.unitOf[item])) continue;
      best = this.machineAt[node - leaves];
      least = full;
    }
    return best;
  }

  private takes(machine: number, unit: number): boolean {
    const { guards } = this.layout;
    for (let at = 0; at < guards.length; at++) {
      const strain = guards[at].move(unit, NOWHERE, machine);
      guards[at].move(unit, machine, NOWHERE);
      if (strain === 0) continue;
      const refusals = this.refusals[at];
      if (refusals) refusals.refusedIn[refusals.domainOf[machine]] = this.searches;
      return false;
    }
    return true;
  }

  private hasRefused(node: number): boolean {
    for (const refusals of this.refusals) {
      const domain = refusals ? refusals.domainAt[node] : MIXED;
      if (domain !== MIXED && refusals?.refusedIn[domain] === this.searches) return true;
    }
    return false;
  }

  private refusalsOf(domainOf: Int32Array): Refusals {
    const { leaves, machineAt } = this;
    const domainAt = new Int32Array(2 * leaves);
    for (let at = 0; at < leaves; at++) domainAt[leaves + at] = domainOf[machineAt[Math.min(at, machineAt.length - 1)]];
    for (let node = leaves - 1; node > 0; node--) {
      domainAt[node] = domainAt[2 * node] === domainAt[2 * node + 1] ? domainAt[2 * node] : MIXED;
    }
    return { domainOf, domainAt, refusedIn: new Int32Array(domainOf.length) };
  }
}
