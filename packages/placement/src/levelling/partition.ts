/**
 * Jobs on machines, with moves in constant time. Each machine's jobs form a ring through `next` and `previous`,
 * entered at `head`, which is −1 for an empty machine. `loads` and `held` are derived from the rings.
 */
export class Partition {
  readonly machineOf: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly head: Int32Array;
  readonly held: Int32Array;
  readonly loads: Float64Array;

  constructor(
    /** Descending. */
    readonly rates: Float64Array,
    readonly machines: number,
    readonly slots: number,
  ) {
    this.machineOf = new Int32Array(rates.length);
    this.next = new Int32Array(rates.length);
    this.previous = new Int32Array(rates.length);
    this.head = new Int32Array(machines);
    this.held = new Int32Array(machines);
    this.loads = new Float64Array(machines);
  }

  /** Rebuilds everything from `machineOf`, which also clears the rounding error that moves leave in the loads. */
  rebuild(): void {
    this.head.fill(-1);
    this.held.fill(0);
    this.loads.fill(0);
    for (let job = this.rates.length - 1; job >= 0; job--) this.insert(job, this.machineOf[job]);
  }

  move(job: number, to: number): void {
    const { next, previous } = this;
    const from = this.machineOf[job];
    next[previous[job]] = next[job];
    previous[next[job]] = previous[job];
    this.head[from] = --this.held[from] === 0 ? -1 : next[job];
    this.loads[from] = this.held[from] === 0 ? 0 : Math.max(0, this.loads[from] - this.rates[job]);
    this.insert(job, to);
  }

  /** The job `steps` along the ring of a machine that is not empty. It becomes the head, so that picks move on. */
  rotate(machine: number, steps: number): number {
    let job = this.head[machine];
    for (let step = 0; step < steps; step++) job = this.next[job];
    return (this.head[machine] = job);
  }

  private insert(job: number, machine: number): void {
    const { next, previous } = this;
    const head = this.head[machine];
    next[job] = head < 0 ? job : head;
    previous[job] = head < 0 ? job : previous[head];
    next[previous[job]] = job;
    previous[next[job]] = job;
    this.head[machine] = job;
    this.machineOf[job] = machine;
    this.held[machine]++;
    this.loads[machine] += this.rates[job];
  }
}
