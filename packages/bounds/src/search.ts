// Stage 4: an exhaustive search for a plan below a cutoff, on the true rates and with no LP.
//
// Machines are filled one at a time, each opened by the largest job left. A filled machine is kept only if the
// machines so far, with bound 2 on the rest, stay below the cutoff. Among the best plans, the one with the least sum
// of squared loads is levelled: no move or swap brings two loads closer. So only levelled plans are searched.
import { cutoffTest } from "./cutoff-test.js";
import { fillPrefixSums, machineLoads, nextSmaller, profileOf, type Profile } from "./loads.js";
import { appendPigeonhole, peeledProfile } from "./majorant.js";
import type { Problem } from "./problem.js";

export type SearchStep =
  /** A plan below the cutoff, which now falls to its value. `assignment` follows the problem's descending rates. */
  | { readonly kind: "plan"; readonly assignment: Int32Array; readonly value: number }
  | { readonly kind: "paused" }
  /** No plan is below the cutoff as it now stands. Until this step, nothing is proved. */
  | { readonly kind: "finished" };

/** A move or swap must level by more than this fraction of the load, so that rounding cannot fake one. */
const LEVELLING_MARGIN = 1e-11;

export class Search {
  private limit = Infinity;
  private reaches: (profile: Profile) => boolean = () => true;
  private readonly rates: Float64Array;
  private readonly machines: number;
  /** The loads of the peeled and the filled machines; entries past them are scratch. */
  private readonly profile: Profile;
  private readonly big: number;

  // The path: the jobs placed so far, machine after machine, and each machine's load after each of them.
  private depth = 0;
  private readonly path: Int32Array;
  private readonly partial: Float64Array;
  /** Kahan's correction to each partial load. Without it, a million jobs drift past the margins. */
  private readonly lost: Float64Array;
  /** Where each job of the path stands in its machine's pool. */
  private readonly positions: Int32Array;
  /** For each job, its machine; `machines` while it has none. */
  private readonly owner: Int32Array;

  // For each machine: where it starts in the path, and loads at or beyond which it is known to fail.
  private machine = 0;
  private readonly starts: Int32Array;
  private readonly tooLight: Float64Array;
  private readonly tooHeavy: Float64Array;

  // The pool: the jobs that earlier machines left to this one and later ones, with their rates and prefix sums.
  private poolSize = 0;
  private readonly pool: Int32Array;
  private readonly poolRates: Float64Array;
  private readonly poolSums: Float64Array;
  private readonly restRates: Float64Array;
  private readonly restSums: Float64Array;
  /** The first position in the pool not yet tried as the path's next job. */
  private cursor = 0;
  private work = 0;
  private finished = false;

  /** @throws RangeError unless the cutoff is a finite number ≥ 0. */
  constructor(
    private readonly problem: Problem,
    cutoff: number,
  ) {
    if (!(cutoff >= 0 && cutoff < Infinity)) throw new RangeError("the cutoff must be a finite number of at least 0");
    ({ big: this.big, machines: this.machines } = problem.peeling);
    this.rates = problem.descending.subarray(this.big);
    this.profile = peeledProfile(problem);
    const jobs = this.rates.length;
    this.path = new Int32Array(jobs);
    this.positions = new Int32Array(jobs);
    this.pool = new Int32Array(jobs);
    this.owner = new Int32Array(jobs).fill(this.machines);
    this.partial = new Float64Array(jobs);
    this.lost = new Float64Array(jobs);
    this.poolRates = new Float64Array(jobs);
    this.restRates = new Float64Array(jobs);
    this.poolSums = new Float64Array(jobs + 1);
    this.restSums = new Float64Array(jobs + 1);
    this.starts = new Int32Array(this.machines + 1);
    this.tooLight = new Float64Array(this.machines);
    this.tooHeavy = new Float64Array(this.machines);
    // No value passes the total rate, or 1 for a chance, so a higher cutoff says nothing more.
    this.lowerCutoff(Math.min(cutoff, 2 * Math.max(problem.totalRate, 1)));
  }

  get cutoff(): number {
    return this.limit;
  }

  /** What was pruned stays pruned under a lower cutoff, so the search goes on from where it is. */
  lowerCutoff(cutoff: number): void {
    if (!(cutoff < this.limit)) return;
    this.limit = cutoff;
    this.reaches = cutoffTest(this.problem, cutoff);
  }

  /** Does about `work` steps. */
  advance(work: number): SearchStep {
    if (this.finished) return { kind: "finished" };
    this.work = work;
    if (this.depth === 0) {
      // With one machine left, or a job for each, there is only one plan worth seeing.
      if (this.machines === 1 || this.rates.length <= this.machines) {
        this.finished = true;
        return this.planIfBelow((job) => Math.min(job, this.machines - 1)) ?? { kind: "finished" };
      }
      this.open();
    }
    while (this.work-- > 0) {
      if (this.extend()) continue;
      // Every extension of this machine is done, so it is now tried as it stands.
      const fills = this.cursor <= this.poolSize && this.mayFill();
      this.cursor = this.poolSize + 1;
      if (fills && this.machine + 2 < this.machines) {
        this.starts[++this.machine] = this.depth;
        this.open();
      } else if (fills) {
        const plan = this.planIfBelow((job) => Math.min(this.owner[job], this.machines - 1));
        if (plan) return plan;
      } else if (!this.retreat()) {
        this.finished = true;
        return { kind: "finished" };
      }
    }
    return { kind: "paused" };
  }

  private gatherPool(): void {
    const { owner, rates, machine, pool, poolRates } = this;
    let size = 0;
    for (let job = 0; job < rates.length; job++) {
      if (owner[job] < machine) continue;
      pool[size] = job;
      poolRates[size++] = rates[job];
    }
    fillPrefixSums(poolRates, size, this.poolSums);
    this.poolSize = size;
    this.work -= rates.length >> 2;
  }

  private open(): void {
    const { machine, problem } = this;
    this.gatherPool();
    const { low, high } = problem.loadRange;
    this.tooLight[machine] = low * (1 - LEVELLING_MARGIN) - Number.MIN_VALUE;
    this.tooHeavy[machine] = high * (1 + LEVELLING_MARGIN) + Number.MIN_VALUE;
    // Machines opened by equal jobs are interchangeable, so they are taken heaviest first.
    if (machine > 0 && this.rates[this.path[this.starts[machine - 1]]] === this.poolRates[0]) {
      this.tooHeavy[machine] = this.partial[this.depth - 1] * (1 + LEVELLING_MARGIN) + Number.MIN_VALUE;
    }
    this.push(0, 0);
  }

  private push(position: number, load: number): void {
    const job = this.pool[position];
    this.owner[job] = this.machine;
    this.path[this.depth] = job;
    this.positions[this.depth] = position;
    const term = this.rates[job] - (position > 0 ? this.lost[this.depth - 1] : 0);
    this.lost[this.depth] = load + term - load - term;
    this.partial[this.depth++] = load + term;
    this.cursor = position + 1;
  }

  /** Adds the next job that can lead to a load worth trying. */
  private extend(): boolean {
    const { machine, poolRates, poolSize, poolSums } = this;
    const held = this.depth - this.starts[machine];
    const free = Math.min(this.problem.slots, poolSize - (this.machines - machine - 1)) - held;
    if (free <= 0) return false;
    const load = this.partial[this.depth - 1];
    let position = this.cursor;
    while (position < poolSize && load + poolRates[position] >= this.tooHeavy[machine]) position++;
    this.work -= (position - this.cursor) >> 3;
    if (position >= poolSize) return false;
    const most = load + poolSums[Math.min(poolSize, position + free)] * (1 + 8 * Number.EPSILON) - poolSums[position];
    if (most * (1 + LEVELLING_MARGIN) <= this.tooLight[machine]) return false;
    this.push(position, load);
    return true;
  }

  /** Takes back the last job. False when the search is over. */
  private retreat(): boolean {
    const position = this.positions[--this.depth];
    this.owner[this.path[this.depth]] = this.machines;
    if (this.depth > this.starts[this.machine]) {
      // An equal job in its place would give the same machines.
      this.cursor = nextSmaller(this.poolRates, position, this.poolSize);
      return true;
    }
    if (this.machine === 0) return false;
    this.machine--;
    this.gatherPool();
    this.cursor = this.poolSize + 1;
    return true;
  }

  /** Whether a levelled plan below the cutoff might have this machine as it stands. */
  private mayFill(): boolean {
    const { machine, depth, poolSize, problem } = this;
    const load = this.partial[depth - 1];
    if (load <= this.tooLight[machine] || load >= this.tooHeavy[machine]) return false;
    const later = this.machines - machine - 1;
    const jobsLeft = poolSize - (depth - this.starts[machine]);
    if (jobsLeft > later * problem.slots) return false;
    const level = Math.max(0, this.poolSums[poolSize] - load) / later;
    const smallest = this.rates[this.path[depth - 1]];
    if (problem.slots === Infinity && load - smallest - level > LEVELLING_MARGIN * load) return false;
    if (!this.isLevelled(load)) return false;

    // With the rest spread evenly, the value grows as this load leaves the mean on either side.
    const profile = this.filledProfile();
    profile.loads.push(level);
    profile.counts.push(later);
    this.work -= 8 + 2 * machine;
    if (this.reaches(profile)) {
      if (load >= level) this.tooHeavy[machine] = load;
      else this.tooLight[machine] = load;
      return false;
    }
    if (later === 1) return true;

    let rest = 0;
    for (let position = 0; position < poolSize; position++) {
      if (this.owner[this.pool[position]] > machine) this.restRates[rest++] = this.poolRates[position];
    }
    fillPrefixSums(this.restRates, rest, this.restSums);
    profile.loads.pop();
    profile.counts.pop();
    const filled = profile.loads.length;
    appendPigeonhole(this.restSums, rest, later, problem.slots, profile);
    this.work -= poolSize;
    return profile.loads.length === filled + 1 || !this.reaches(profile);
  }

  private filledProfile(): Profile {
    const { loads, counts } = this.profile;
    loads.length = counts.length = this.big;
    for (let machine = 0; machine <= this.machine; machine++) {
      loads.push(this.partial[(machine < this.machine ? this.starts[machine + 1] : this.depth) - 1]);
      counts.push(1);
    }
    this.work -= this.big;
    return this.profile;
  }

  /** False if a move or swap between this machine and an earlier one brings their loads closer. */
  private isLevelled(load: number): boolean {
    const { starts, path, rates } = this;
    const [own, ownEnd] = [starts[this.machine], this.depth];
    for (let other = this.machine - 1; other >= 0; other--) {
      const otherLoad = this.partial[starts[other + 1] - 1];
      const margin = LEVELLING_MARGIN * Math.max(load, otherLoad);
      const spread = Math.abs(load - otherLoad) - margin;
      const isHeavier = load > otherLoad;
      const heavy = isHeavier ? own : starts[other];
      const heavyEnd = isHeavier ? ownEnd : starts[other + 1];
      const lightEnd = isHeavier ? starts[other + 1] : ownEnd;
      let light = isHeavier ? starts[other] : own;
      const hasRoom = lightEnd - light < this.problem.slots;
      this.work -= (heavyEnd - heavy + lightEnd - light) >> 2;
      // Both lists descend, so the best partner of each heavy job is the next smaller light one, or nothing.
      for (let i = heavy; i < heavyEnd; i++) {
        const given = rates[path[i]];
        while (light < lightEnd && rates[path[light]] >= given - margin) light++;
        if (light < lightEnd ? given - rates[path[light]] < spread : hasRoom && given > margin && given < spread) {
          return false;
        }
      }
    }
    return true;
  }

  private planIfBelow(machineOf: (job: number) => number): SearchStep | undefined {
    const { big, problem } = this;
    const assignment = Int32Array.from(problem.descending, (_, job) => (job < big ? job : big + machineOf(job - big)));
    const loads = machineLoads(problem.descending, assignment, problem.machines);
    // At huge means, the last digit of a load moves a chance by more than `roundDown` allows for.
    const value = typeof problem.measure === "string" ? problem.value(loads) : problem.boundFrom(profileOf(loads));
    if (value >= this.limit) return undefined;
    this.lowerCutoff(value);
    return { kind: "plan", assignment, value };
  }
}
