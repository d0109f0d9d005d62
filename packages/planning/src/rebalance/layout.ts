import { machineLoads } from "@poi/bounds";
import { largest } from "../value.js";
import { jobsByMachine, type Cluster } from "./cluster.js";

/** Removes an item from a list in constant time, given each item's position. */
function drop(items: number[], positions: Int32Array, item: number): void {
  const last = items.pop() ?? item;
  if (last !== item) items[(positions[last] = positions[item])] = last;
}

/**
 * A plan that can be edited and restored in constant time, with the cost Σ exp(θ·(load − level)). That sum is the
 * one in Chernoff's bound on the expected maximum, and ranks plans almost as the expected maximum does.
 */
export class Layout {
  readonly assignment: Int32Array;
  readonly loads: Float64Array;
  readonly held: number[][];
  /** The jobs away from home, free ones aside. */
  readonly moved: number[] = [];
  private readonly heldAt: Int32Array;
  private readonly movedAt: Int32Array;
  private readonly costs: Float64Array;
  /** Pairs of a job and where it was, since the last `keep`. */
  private readonly journal: number[] = [];
  private steepness = 0;
  private level = 0;

  constructor(
    private readonly cluster: Cluster,
    start: Int32Array,
  ) {
    const { rates, home, machines } = cluster;
    this.assignment = start.slice();
    this.loads = machineLoads(rates, start, machines);
    this.costs = new Float64Array(machines);
    this.held = jobsByMachine(start, machines);
    this.heldAt = new Int32Array(start.length);
    this.movedAt = new Int32Array(start.length);
    for (const jobs of this.held) jobs.forEach((job, position) => (this.heldAt[job] = position));
    start.forEach((machine, job) => {
      if (home[job] >= 0 && home[job] !== machine) this.movedAt[job] = this.moved.push(job) - 1;
    });
  }

  /** Sets θ, and the level to the largest load so that nothing overflows. @returns The plan's cost. */
  reweigh(steepness: number): number {
    this.steepness = steepness;
    this.level = largest(this.loads);
    let total = 0;
    this.loads.forEach((load, machine) => (total += this.costs[machine] = this.costOf(load)));
    return total;
  }

  costOf(load: number): number {
    return Math.exp(this.steepness * (load - this.level));
  }

  /** Moves a job, until `keep` or `undo`. */
  move(job: number, to: number): void {
    this.journal.push(job, this.assignment[job]);
    this.place(job, to);
  }

  /** What the pending moves add to the cost. */
  pendingCost(): number {
    const { journal, assignment } = this;
    let change = 0;
    for (let entry = 0; entry < journal.length; entry++) {
      const machine = entry % 2 === 0 ? assignment[journal[entry]] : journal[entry];
      let seen = false;
      for (let earlier = 0; earlier < entry && !seen; earlier++) {
        seen = machine === (earlier % 2 === 0 ? assignment[journal[earlier]] : journal[earlier]);
      }
      if (!seen) change += this.costOf(this.loads[machine]) - this.costs[machine];
    }
    return change;
  }

  keep(): void {
    const { journal, loads, costs } = this;
    while (journal.length > 0) {
      const from = journal.pop() ?? 0;
      const to = this.assignment[journal.pop() ?? 0];
      costs[from] = this.costOf(loads[from]);
      costs[to] = this.costOf(loads[to]);
    }
  }

  undo(): void {
    while (this.journal.length > 0) {
      const from = this.journal.pop() ?? 0;
      this.place(this.journal.pop() ?? 0, from);
    }
  }

  private place(job: number, to: number): void {
    const { rates, home } = this.cluster;
    const from = this.assignment[job];
    drop(this.held[from], this.heldAt, job);
    this.heldAt[job] = this.held[to].push(job) - 1;
    if (from === home[job]) this.movedAt[job] = this.moved.push(job) - 1;
    if (to === home[job]) drop(this.moved, this.movedAt, job);
    this.loads[from] -= rates[job];
    this.loads[to] += rates[job];
    this.assignment[job] = to;
  }
}
