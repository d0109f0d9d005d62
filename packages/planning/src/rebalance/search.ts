import { Random } from "@poi/placement";
import type { Budget } from "../budget.js";
import { valueOf } from "../value.js";
import { anneal } from "./anneal.js";
import { candidateOf, type Candidate, type Cluster } from "./cluster.js";
import { Descent } from "./descent.js";
import type { Prover } from "./prover.js";
import { relabel } from "./relabel.js";

/** The trials that one attempt at a number of moves may take. */
const TRIALS = { perMachine: 1500, least: 500_000, most: 1_500_000 };

/** One run takes this many trials for each way to move a job, if the attempt has that many. */
const TRIALS_PER_CHOICE = 60;

/** Small clusters get several short runs, in turn this hot, in place of one long one. */
const HEATS = [1, 1, 4, 4, 16, 16, 64, 64, 2, 2, 8, 8, 32, 32, 1, 1];

/** Stops narrowing the number of moves within this share of it. */
const RESOLUTION = 0.005;

/** Undoing more of a plan's moves than this takes longer than annealing, and leaves little of the plan. */
const MOST_UNDONE = 20_000;

/** Plans closer than this are equal as far as their values are known. */
const SAME_VALUE = 1e-10;

/** Looks for the good plan with the fewest moves or, failing that, the best plan within `maxMoves`. */
export class MoveSearch {
  private readonly random = new Random();
  /** The good plan with the fewest moves so far. */
  private fewest: Candidate | undefined;
  /** The plan of least value so far. */
  private lowest: Candidate;

  constructor(
    private readonly cluster: Cluster,
    private readonly start: Candidate,
    private readonly maxMoves: number,
    private readonly prover: Prover,
    private readonly budget: Budget,
  ) {
    this.lowest = start;
  }

  /** The answer so far. */
  get inHand(): Candidate {
    return this.fewest ?? this.lowest;
  }

  async run(): Promise<void> {
    await this.prover.insistOn(this.start.value);
    if (await this.offer(this.start)) return;
    await this.descend();
    if (!this.fewest) await this.improve(this.lowest, this.maxMoves);
    if (!this.fewest) await this.adoptSolvedPlan();
    await this.shedMoves();
  }

  /** Certified; or, when not even the best plan could be, within 1+ε of that plan. */
  private async isGood(value: number): Promise<boolean> {
    const { prover } = this;
    if (await prover.proves(value)) return true;
    return prover.mayProve(value) && !prover.hasProved(prover.best.expectedMaxLoad);
  }

  /** Records a plan. @returns Whether it is good. */
  private async offer(plan: Candidate): Promise<boolean> {
    if (plan.moves > this.maxMoves) return false;
    const margin = plan.moves < this.lowest.moves ? SAME_VALUE : -SAME_VALUE;
    if (plan.value < this.lowest.value * (1 + margin)) this.lowest = plan;
    if (!(await this.isGood(plan.value))) return false;
    if (!this.fewest || plan.moves < this.fewest.moves) this.fewest = plan;
    return true;
  }

  /** Levels until the plan is certified, then bisects for the first step at which it was. */
  private async descend(): Promise<void> {
    const { cluster, prover } = this;
    const descent = new Descent(cluster, this.start.assignment, this.maxMoves - this.start.moves);
    let nextCheck = 1;
    for (let turn = 1; descent.advance(); turn++) {
      if (turn % 1024 === 0 && (await this.budget.clock.isOver())) break;
      if (descent.steps < nextCheck) continue;
      if (prover.hasProved(valueOf(descent.loads, cluster.objective))) break;
      nextCheck *= 2;
    }
    const isGoodAfter = (steps: number): Promise<boolean> => this.offer(candidateOf(cluster, descent.planAfter(steps)));
    let [bad, good] = [0, descent.steps];
    if (!(await isGoodAfter(good))) return;
    while (good - bad > 1 && !this.budget.clock.ending) {
      const middle = (bad + good) >>> 1;
      if (await isGoodAfter(middle)) good = middle;
      else bad = middle;
    }
  }

  /** The last resort, which always ends certified when the moves are not limited. */
  private async adoptSolvedPlan(): Promise<void> {
    await this.prover.certifyBest();
    const solved = candidateOf(this.cluster, relabel(this.cluster, this.prover.best.assignment));
    if (solved.moves <= this.maxMoves) await this.offer(solved);
    else if (solved.moves - this.maxMoves <= MOST_UNDONE) await this.improve(solved, this.maxMoves);
  }

  /** Takes ever more moves off the good plan while that works, then ever fewer. */
  private async shedMoves(): Promise<void> {
    let stride = Math.ceil((this.fewest?.moves ?? 0) / 16);
    let growing = true;
    while (this.fewest && this.fewest.moves > this.start.moves && !this.budget.clock.ending) {
      const { moves } = this.fewest;
      if (await this.improve(this.fewest, Math.max(this.start.moves, moves - stride))) {
        if (growing) stride *= 2;
      } else {
        growing = false;
        stride = Math.min(stride, moves - this.start.moves) >>> 1;
        if (stride <= moves * RESOLUTION) return;
      }
    }
  }

  /** Anneals within a number of moves. @returns Whether that gave a good plan. */
  private async improve(inHand: Candidate, maxMoves: number): Promise<boolean> {
    const { cluster, random, budget } = this;
    const most = Math.min(TRIALS.most, Math.max(TRIALS.least, TRIALS.perMachine * cluster.machines));
    const trials = Math.min(most, TRIALS_PER_CHOICE * cluster.rates.length * cluster.machines);
    for (const [run, heat] of HEATS.slice(0, Math.floor(most / trials)).entries()) {
      if (await budget.clock.isOver()) break;
      // The plan with fewest moves may share none with the one in hand, so every other run starts afresh.
      const from = run % 2 === 0 ? inHand : this.start;
      const goodLoads = this.prover.best.loads;
      const plan = await anneal(cluster, { from, maxMoves, goodLoads, trials, heat, random, budget });
      if (await this.offer(plan)) return true;
    }
    return false;
  }
}
