// Greedy levelling. Each step moves a job, or swaps two, between the heaviest machine that can be helped and one of
// the lightest. It brings two loads closer, which lowers the expected maximum (Proposition 4), so the plans along
// the way get better and better and need no probabilities.
import { machineLoads } from "@poi/bounds";
import { jobsByMachine, type Cluster } from "./cluster.js";

const PARTNERS = 8;

/** How many of the heavy machine's jobs are tried in a swap. */
const SWAP_SAMPLES = 24;

/** What a step is charged when it adds no move, so that it is preferred but a useless one is not. */
const FREE_STEP_COST = 0.25;

interface Step {
  readonly job: number;
  readonly to: number;
  /** The job that comes back, or −1. */
  readonly other: number;
  /** The moves that it adds. */
  readonly cost: number;
  /** The fall in the sum of squared loads, for each move added. */
  readonly score: number;
}

/** The first position in `items`, ascending by `keys`, whose key is at least `key`. */
function positionOf(items: number[], keys: Float64Array, key: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keys[items[middle]] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function insert(items: number[], keys: Float64Array, item: number): void {
  // After its equals, which shifts least when many are equal.
  items.splice(positionOf(items, keys, keys[item] * (1 + Number.EPSILON) + Number.MIN_VALUE), 0, item);
}

function remove(items: number[], keys: Float64Array, item: number): void {
  const after = positionOf(items, keys, keys[item] * (1 + Number.EPSILON) + Number.MIN_VALUE);
  items.splice(items.lastIndexOf(item, after), 1);
}

export class Descent {
  readonly loads: Float64Array;
  private readonly assignment: Int32Array;
  /** Each machine's jobs, smallest first. */
  private readonly held: number[][];
  /** Lightest first: all machines, those with a free slot, and those not yet found beyond help. */
  private readonly all: number[];
  private readonly open: number[];
  private readonly sources: number[];
  private readonly retired: Uint8Array;
  private readonly history: Step[] = [];

  constructor(
    private readonly cluster: Cluster,
    private readonly start: Int32Array,
    private movesLeft: number,
  ) {
    const { rates, machines, slots } = cluster;
    this.assignment = start.slice();
    this.loads = machineLoads(rates, start, machines);
    this.held = jobsByMachine(start, machines).map((jobs) => jobs.sort((a, b) => rates[a] - rates[b]));
    this.all = Array.from(this.loads.keys()).sort((a, b) => this.loads[a] - this.loads[b]);
    this.open = this.all.filter((machine) => this.held[machine].length < slots);
    this.sources = this.all.slice();
    this.retired = new Uint8Array(machines);
  }

  get steps(): number {
    return this.history.length;
  }

  /** The plan after the first `steps` steps. */
  planAfter(steps: number): Int32Array {
    const plan = this.start.slice();
    for (const { job, to, other } of this.history.slice(0, steps)) {
      if (other >= 0) plan[other] = plan[job];
      plan[job] = to;
    }
    return plan;
  }

  /** Takes one step, or finds one machine beyond help. False when all are. */
  advance(): boolean {
    const from = this.sources.at(-1);
    if (from === undefined) return false;
    const step = this.bestStep(from);
    if (!step) {
      this.sources.pop();
      this.retired[from] = 1;
      return true;
    }
    this.unlist(from);
    this.unlist(step.to);
    this.transfer(step.job, step.to);
    if (step.other >= 0) this.transfer(step.other, from);
    this.list(from);
    this.list(step.to);
    this.movesLeft -= step.cost;
    this.history.push(step);
    return true;
  }

  private bestStep(from: number): Step | undefined {
    const { rates } = this.cluster;
    const { loads } = this;
    const jobs = this.held[from];
    if (jobs.length < 2) return undefined;
    let best: Step | undefined;
    const consider = (job: number, to: number, other: number): void => {
      const shift = rates[job] - (other < 0 ? 0 : rates[other]);
      const slack = loads[from] - loads[to] - shift;
      // The margin keeps rounding from passing as a gain.
      if (Math.min(shift, slack) <= loads[from] * 1e-13) return;
      const cost = this.costOf(job, to) + (other < 0 ? 0 : this.costOf(other, from));
      const score = (shift * slack) / Math.max(cost, FREE_STEP_COST);
      if (cost <= this.movesLeft && score > (best?.score ?? 0)) best = { job, to, other, cost, score };
    };

    // The best shift is half the difference, so only the jobs on either side of it count.
    for (const to of this.open.slice(0, 1)) {
      const at = positionOf(jobs, rates, (loads[from] - loads[to]) / 2);
      for (const job of jobs.slice(Math.max(0, at - 1), at + 1)) consider(job, to, -1);
      // No swap shifts more than the largest job does.
      if (best && at === jobs.length) return best;
    }
    const stride = Math.ceil(jobs.length / SWAP_SAMPLES);
    for (const to of this.all.slice(0, PARTNERS)) {
      const others = this.held[to];
      for (let i = jobs.length - 1; i >= 0; i -= stride) {
        const at = positionOf(others, rates, rates[jobs[i]] - (loads[from] - loads[to]) / 2);
        if (at > 0) consider(jobs[i], to, others[at - 1]);
        if (at < others.length) consider(jobs[i], to, others[at]);
      }
    }
    return best;
  }

  private costOf(job: number, to: number): number {
    const home = this.cluster.home[job];
    return Number(this.assignment[job] === home) - Number(to === home);
  }

  private transfer(job: number, to: number): void {
    const { rates } = this.cluster;
    const from = this.assignment[job];
    remove(this.held[from], rates, job);
    insert(this.held[to], rates, job);
    this.loads[from] = Math.max(0, this.loads[from] - rates[job]);
    this.loads[to] += rates[job];
    this.assignment[job] = to;
  }

  private unlist(machine: number): void {
    remove(this.all, this.loads, machine);
    if (this.held[machine].length < this.cluster.slots) remove(this.open, this.loads, machine);
    if (!this.retired[machine]) remove(this.sources, this.loads, machine);
  }

  private list(machine: number): void {
    insert(this.all, this.loads, machine);
    if (this.held[machine].length < this.cluster.slots) insert(this.open, this.loads, machine);
    insert(this.sources, this.loads, machine);
    this.retired[machine] = 0;
  }
}
