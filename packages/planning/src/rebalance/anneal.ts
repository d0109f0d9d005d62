// Simulated annealing over the plans within a number of moves. It chooses which jobs move and where to, which
// greedy levelling settles once and never revisits.
import type { Random } from "@poi/placement";
import type { Budget } from "../budget.js";
import { largest } from "../value.js";
import { candidateOf, type Candidate, type Cluster } from "./cluster.js";
import { Layout } from "./layout.js";

const STAGES = 16;
const COOLING = 0.8;

/** The most moved jobs that are compared when one must go home. */
const RETURN_SAMPLES = 48;

interface AnnealOptions {
  /** It may have more than `maxMoves` moves. */
  readonly from: Candidate;
  /** At least the moves that the slots force. */
  readonly maxMoves: number;
  /** The loads of a good plan, whose cost shows how much there is to gain. */
  readonly goodLoads: readonly number[];
  readonly trials: number;
  /** 1 explores near the start; more forgets it. */
  readonly heat: number;
  readonly random: Random;
  readonly budget: Budget;
}

/** θ: how fast the log of a machine's chance to hold the maximum grows with its load. */
function steepnessOf({ objective, epsilon, machines }: Cluster, value: number, top: number): number {
  // Steep enough to tell plans ε apart; steeper would hide every machine but the heaviest.
  const steepest = (4 * (1 + Math.log(machines))) / (epsilon * top);
  if (objective === "deterministic") return steepest;
  return Math.min(steepest, Math.max(value / top - 1, 1 / Math.sqrt(top)));
}

class Annealer {
  readonly layout: Layout;
  private readonly free: number[];
  /** Lightest first, as of the start of the stage. */
  private readonly byLoad: number[];

  constructor(
    private readonly cluster: Cluster,
    private readonly options: AnnealOptions,
  ) {
    this.layout = new Layout(cluster, options.from.assignment);
    this.free = Array.from(cluster.home.keys()).filter((job) => cluster.home[job] < 0);
    this.byLoad = Array.from(this.layout.loads.keys());
  }

  /** Sends home the cheapest of a sample of the moved jobs. */
  undoOneMove(): void {
    const { layout } = this;
    const { moved } = layout;
    const count = moved.length;
    let [cheapest, least] = [-1, Infinity];
    const sample =
      count <= RETURN_SAMPLES
        ? moved.slice()
        : Array.from({ length: RETURN_SAMPLES }, () => this.options.random.pick(moved));
    for (const job of sample) {
      this.sendHome(job);
      const cost = Math.min(layout.pendingCost(), Number.MAX_VALUE);
      if (moved.length < count && !(cost >= least)) [cheapest, least] = [job, cost];
      layout.undo();
    }
    if (cheapest >= 0) this.sendHome(cheapest);
    else this.undoAnyMove();
    layout.keep();
  }

  rankMachines(): void {
    const { loads } = this.layout;
    this.byLoad.sort((a, b) => loads[a] - loads[b]);
  }

  /** Tries a move or a swap, and pays for any excess by sending other jobs home. */
  trial(temperature: number): void {
    const { layout, byLoad } = this;
    const { random, maxMoves } = this.options;
    const { home, slots } = this.cluster;
    const job = this.pickJob();
    if (job < 0) return;
    const from = layout.assignment[job];
    const goesHome = home[job] >= 0 && home[job] !== from && random.next() < 0.4;
    const to = goesHome ? home[job] : byLoad[this.pickRank()];
    if (to === from) return;
    const others = layout.held[to];
    if (others.length >= slots || (others.length > 0 && random.next() < 0.5)) layout.move(random.pick(others), from);
    layout.move(job, to);
    for (let tries = 0; tries < 2 && layout.moved.length > maxMoves; tries++) this.sendHome(random.pick(layout.moved));

    const allowed = layout.moved.length <= maxMoves;
    if (allowed && layout.pendingCost() <= -temperature * Math.log(1 - random.next())) layout.keep();
    else layout.undo();
  }

  /** Half the time uniform, and half the time as likely in each octave, which favours the extreme machines. */
  private pickRank(): number {
    const { random } = this.options;
    const { machines } = this.cluster;
    return random.next() < 0.5 ? random.below(machines) : Math.floor((machines + 1) ** random.next()) - 1;
  }

  private pickJob(): number {
    const { layout, free, byLoad } = this;
    const { random } = this.options;
    const loose = layout.moved.length + free.length;
    if (loose > 0 && random.next() < 0.5) {
      const index = random.below(loose);
      return index < free.length ? free[index] : layout.moved[index - free.length];
    }
    const jobs = layout.held[byLoad[byLoad.length - 1 - this.pickRank()]];
    return jobs.length === 0 ? -1 : random.pick(jobs);
  }

  /** If home is full, the stranger there of nearest rate takes the job's place. With no stranger, nothing happens. */
  private sendHome(job: number): void {
    const { layout } = this;
    const { rates, home, slots } = this.cluster;
    const there = layout.held[home[job]];
    if (there.length >= slots) {
      let [stranger, nearest] = [-1, Infinity];
      for (const other of there) {
        const distance = Math.abs(rates[other] - rates[job]);
        if (home[other] !== home[job] && distance < nearest) [stranger, nearest] = [other, distance];
      }
      if (stranger < 0) return;
      layout.move(stranger, layout.assignment[job]);
    }
    layout.move(job, home[job]);
  }

  /** The sample held only jobs that the slots keep out. Some other moved job is not one, or no move could go. */
  private undoAnyMove(): void {
    const { moved } = this.layout;
    const count = moved.length;
    for (let i = 0; i < count && moved.length === count; i++) this.sendHome(moved[i]);
  }
}

/** The best plan met within `maxMoves` moves, or `from` if the budget came before any. */
export async function anneal(cluster: Cluster, options: AnnealOptions): Promise<Candidate> {
  const { from, maxMoves, goodLoads, trials, heat, budget } = options;
  const annealer = new Annealer(cluster, options);
  const { layout } = annealer;
  const steepness = steepnessOf(cluster, from.value, largest(layout.loads));
  // Sending jobs home can raise a load far above the level, where a steep cost would overflow.
  layout.reweigh(Math.min(steepness, 100 / largest(layout.loads)));
  for (let turn = 1; layout.moved.length > maxMoves; turn++) {
    if (turn % 256 === 0 && (await budget.clock.isOver())) return from;
    annealer.undoOneMove();
  }

  const softMax = (): number => largest(layout.loads) + Math.log(layout.reweigh(steepness)) / steepness;
  let [best, least] = [layout.assignment.slice(), softMax()];
  for (let stage = 0; stage < STAGES && !(await budget.clock.isOver()); stage++) {
    // A hot start also flattens the cost, which lets the search cross plans with a higher maximum.
    const flattening = heat ** Math.max(0, 1 - (2 * stage) / STAGES);
    const cost = layout.reweigh(steepness / flattening);
    const goodCost = goodLoads.reduce((sum, load) => sum + layout.costOf(load), 0);
    const excess = Math.max(0, cost - goodCost) / cluster.machines;
    const temperature = stage === STAGES - 1 ? 0 : flattening * excess * COOLING ** stage;
    annealer.rankMachines();
    for (let trial = 0; trial < trials / STAGES; trial++) annealer.trial(temperature);
    const reached = softMax();
    if (reached < least) [best, least] = [layout.assignment.slice(), reached];
  }
  return candidateOf(cluster, best);
}
