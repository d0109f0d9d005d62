import type { Placement } from "@poi/bounds";
import { Stopped, type Clock } from "../clock.js";
import { levellingGauge } from "../costs/objective.js";
import type { Valued } from "../searcher.js";
import { Aim } from "./aim.js";
import { annealWithin } from "./anneal-within.js";
import { Descent } from "./descent.js";
import { relabel } from "./relabel.js";
import { Site, type Candidate, type Relocation } from "./site.js";
import { repairThriftily, settle } from "./start.js";

/** The trials that one attempt at a budget may take. Copies come in dozens of layers, which share one time limit. */
const TRIALS = { perMachine: 1500, least: 500_000, leastWithCopies: 80_000, most: 1_500_000 };
/** A trial takes as long again for each so many windows, so a history has fewer, down to this many an item. */
const WITH_HISTORY = { windows: 16, trialsPerItem: 60 };
/** One run takes this many trials for each way to move an item, if the attempt has that many. */
const TRIALS_PER_CHOICE = 60;
/** Small clusters get several short runs, in turn this hot, in place of one long one. */
const HEATS = [1, 1, 4, 4, 16, 16, 64, 64, 2, 2, 8, 8, 32, 32, 1, 1];
/** Stops narrowing the budget within this share of it. */
const RESOLUTION = 0.005;
/** Undoing more of a plan's moves than this takes longer than annealing, and leaves little of the plan. */
const MOST_UNDONE = 20_000;
/** Plans closer than this are equal as far as their values are known. */
const SAME_VALUE = 1e-10;

/** Says which values are good enough. It may work for its answers. */
export interface Judge {
  /** The best plan known, however many moves it takes. */
  readonly best: Valued;
  /** By what is known already. */
  hasProved(value: number): boolean;
  isGood(value: number): Promise<boolean>;
  /** Works harder than `isGood` would for this one value. */
  insistOn(value: number): Promise<void>;
  /** Makes `best` a good plan, time allowing. */
  improveBest(): Promise<void>;
}

/** Looks for the good plan with the least cost of moving or, failing that, the best plan within `maxMoves`. */
export class MoveSearch {
  /** The plan that moves only what it must. It may break rules, or take more than `maxMoves`. */
  start: Candidate;
  /** No plan that keeps the rules takes fewer. */
  readonly fewestMoves: number;
  private readonly leastToll: number;
  private readonly site: Site;
  private wasRepaired = false;
  private aim?: Aim;
  /** The good plan with the least toll so far. */
  private cheapest?: Candidate;
  /** The plan of least value so far. */
  private lowest?: Candidate;
  /** Values up to this are good too, once it is clear that the restrictions leave no better. */
  private settlesFor = 0;

  constructor(
    private readonly task: Relocation,
    private readonly clock: Clock,
  ) {
    const site = (this.site = new Site(task));
    const { rules, mostCopies } = task.problem;
    const evicts = settle(site);
    this.start = site.candidate();
    const onlySlots = rules.length === 0 && mostCopies <= 0 && !site.isRestricted && this.start.keepsRules;
    this.fewestMoves = onlySlots ? this.start.moves : site.moves.forced;
    this.leastToll = onlySlots || !evicts ? this.start.toll : site.tolls.forced;
  }

  /** The answer so far. It keeps the rules and `maxMoves`. */
  get inHand(): Candidate | undefined {
    return this.cheapest ?? this.lowest;
  }

  /** The placement of `start`, if it keeps the rules or a repair can make it. */
  async legalStart(): Promise<Placement | undefined> {
    if (!this.start.keepsRules && !this.wasRepaired) {
      this.wasRepaired = true;
      try {
        await repairThriftily(this.site, () => this.clock.pause());
      } catch (error) {
        if (!(error instanceof Stopped)) throw error;
      }
      this.start = this.site.candidate();
    }
    this.record(this.start);
    return this.start.keepsRules ? this.start.placement : undefined;
  }

  async run(judge: Judge): Promise<void> {
    const { start, site, task } = this;
    await this.legalStart();
    if (this.lowest) await judge.insistOn(start.value);
    if (this.lowest && !(await this.offer(start, judge))) await this.descend(judge);
    if (!this.cheapest) await this.spendMore(judge);
    if (!this.cheapest) await this.adoptBest(judge);
    if (!this.cheapest && this.lowest && site.isRestricted) {
      this.settlesFor = this.lowest.value * (1 + task.epsilon);
      this.cheapest =
        start.keepsRules && start.moves <= task.maxMoves && start.value <= this.settlesFor ? start : this.lowest;
    }
    await this.spendLess(judge);
  }

  private record(plan: Candidate): void {
    const { lowest } = this;
    if (!plan.keepsRules || plan.moves > this.task.maxMoves) return;
    const margin = lowest && plan.toll < lowest.toll ? SAME_VALUE : -SAME_VALUE;
    if (!lowest || plan.value < lowest.value * (1 + margin)) this.lowest = plan;
  }

  /** Records a plan. @returns Whether it is good. */
  private async offer(plan: Candidate | undefined, judge: Judge): Promise<boolean> {
    if (!plan?.keepsRules || plan.moves > this.task.maxMoves) return false;
    this.record(plan);
    if (plan.value > this.settlesFor && !(await judge.isGood(plan.value))) return false;
    if (!this.cheapest || plan.toll < this.cheapest.toll) this.cheapest = plan;
    return true;
  }

  /** Levels until the plan is certified, then bisects for the first step at which it was. */
  private async descend(judge: Judge): Promise<void> {
    const { site, start, clock } = this;
    const { problem, layout } = site;
    site.adopt(start.placement);
    const descent = new Descent(site, levellingGauge(problem, judge.best.loads), this.task.maxMoves - start.moves);
    for (let turn = 1, nextCheck = 1; descent.advance(); turn++) {
      if (turn % 64 === 0 && (await clock.isOver())) break;
      if (descent.steps < nextCheck) continue;
      if (!problem.history && judge.hasProved(problem.valueOfLoads(layout.loads))) break;
      nextCheck *= 2;
    }
    const isGoodAfter = (steps: number): Promise<boolean> => {
      descent.rewind(steps);
      return this.offer(site.candidate(), judge);
    };
    let [bad, good] = [0, descent.steps];
    if (!(await isGoodAfter(good))) return;
    while (good - bad > 1 && !(await clock.isOver())) {
      const middle = (bad + good) >>> 1;
      if (await isGoodAfter(middle)) good = middle;
      else bad = middle;
    }
  }

  /** Anneals with the toll that is spent already, then with more, since a plan that moves all is hard to bring back. */
  private async spendMore(judge: Judge): Promise<void> {
    const { toll, moves } = this.lowest ?? this.start;
    for (const factor of [1.25, 2.5, Infinity]) {
      const isLast = factor * moves >= this.task.maxMoves || toll === 0;
      if ((await this.improve(this.lowest ?? this.start, isLast ? Infinity : factor * toll, judge)) || isLast) return;
    }
  }

  /** The last resort, which always ends certified when the moves are not limited. */
  private async adoptBest(judge: Judge): Promise<void> {
    await judge.improveBest();
    const solved = this.relabelled(judge.best.placement);
    const excess = solved.moves - this.task.maxMoves;
    if (solved.keepsRules && excess <= 0) await this.offer(solved, judge);
    else if (excess <= MOST_UNDONE) await this.improve(solved, Infinity, judge);
  }

  private relabelled(placement: Placement): Candidate {
    this.site.adopt(placement);
    relabel(this.site);
    return this.site.candidate();
  }

  /** Takes ever more off the good plan's toll while that works, then ever less. */
  private async spendLess(judge: Judge): Promise<void> {
    const { leastToll } = this;
    let stride = Math.ceil((this.cheapest?.toll ?? 0) / 16);
    let growing = true;
    while (this.cheapest && this.cheapest.toll > leastToll && !this.clock.ending) {
      const { toll } = this.cheapest;
      if (await this.improve(this.cheapest, Math.max(leastToll, toll - stride), judge)) {
        if (growing) stride *= 2;
      } else {
        growing = false;
        stride = Math.floor(Math.min(stride, toll - leastToll) / 2);
        if (stride <= toll * RESOLUTION) return;
      }
    }
  }

  /** Anneals within a budget. @returns Whether that gave a good plan. */
  private async improve(inHand: Candidate, mostToll: number, judge: Judge): Promise<boolean> {
    const { site, clock } = this;
    const { machines, rates } = site.layout;
    if (await clock.isOver()) return false;
    const aim = (this.aim = this.aim?.good === judge.best ? this.aim : new Aim(site, judge.best));
    const least = site.problem.mostCopies > 0 ? TRIALS.leastWithCopies : TRIALS.least;
    const usual = Math.min(TRIALS.most, Math.max(least, TRIALS.perMachine * machines));
    const slowness = 1 + (site.problem.history?.windows ?? 0) / WITH_HISTORY.windows;
    const most = Math.max(usual / slowness, Math.min(usual, WITH_HISTORY.trialsPerItem * rates.length));
    const trials = Math.min(most, TRIALS_PER_CHOICE * rates.length * machines);
    const isEnough = (value: number): boolean => value <= this.settlesFor || judge.hasProved(value);
    for (const [run, heat] of HEATS.slice(0, Math.floor(most / trials)).entries()) {
      // The cheapest plan may share no move with the one in hand, so every other run starts afresh.
      const from = run % 2 === 0 ? inHand : this.start;
      const plan = await annealWithin(site, { from, mostToll, aim, trials, heat, clock, isEnough });
      if (await this.offer(plan, judge)) return true;
      if (clock.ending) break;
    }
    return false;
  }
}
