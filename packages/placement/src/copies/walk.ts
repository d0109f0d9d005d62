// The search for numbers of copies and their packing together. A change in the numbers upsets a level plan, and pays
// only once the plan is level again. So each step here is such a change followed by a descent, and the two are accepted
// or undone as one, by the rule of annealing.
import type { Placement } from "@poi/bounds";
import type { Curve } from "../costs/load-sum.js";
import { costGauge, largestFullness } from "../costs/objective.js";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import { adopt, layoutOf, placementOf } from "../problem-layout.js";
import type { SearchRun, Valued } from "../searcher.js";
import { Step } from "../step.js";
import { Descent } from "./descent.js";
import { Recasts } from "./recasts.js";

/** Work between looks at the clock: a few milliseconds. */
const SLICE = 5e5;
const PROPOSAL_WORK = 4;
/** The cost aims at most this share below the best plan. */
const MOST_AIM = 0.004;
/** As shares of what the aim would gain on the highest machine. */
const TEMPERATURES = { first: 2, last: 0.03 };
/** The share of steps that only swap two items. */
const SWAPS = 0.3;

export class Walk {
  private readonly layout: Layout;
  private readonly descent: Descent;
  private readonly recasts: Recasts;
  private readonly step: Step;
  private largestCopy = Infinity;

  constructor(private readonly run: SearchRun) {
    const { problem, random } = run;
    this.layout = layoutOf(problem);
    this.descent = new Descent(this.layout, problem.capacities);
    this.recasts = new Recasts(this.layout, problem, random);
    this.step = new Step(this.layout, this.recasts.mostChanges);
  }

  /** One descent, of at most this much work. */
  async settle(start: Valued, work: number): Promise<void> {
    const { run, descent } = this;
    this.begin(start);
    while (!descent.settle(descent.work + SLICE) && descent.work < work) await run.pause();
    run.offer(placementOf(this.layout, run.problem));
  }

  /** From the first temperature to the last, in this much work. */
  async cool(start: Valued, work: number): Promise<void> {
    const { run, descent } = this;
    let [aimedAt, heat] = [start, this.begin(start)];
    while (descent.work < work && !run.isDone()) {
      const temperature = heat * TEMPERATURES.first * (TEMPERATURES.last / TEMPERATURES.first) ** (descent.work / work);
      const found = this.walkFor(Math.min(SLICE, work / 16), temperature);
      if (found) run.offer(found);
      if (run.best && run.best !== aimedAt) heat = this.aim((aimedAt = run.best));
      await run.pause();
    }
  }

  private begin(start: Valued): number {
    adopt(this.layout, this.run.problem, start.placement);
    this.descent.work = 0;
    return this.aim(start);
  }

  /** Sets the cost for a plan a little better than this one. Returns what that would gain on one machine. */
  private aim({ loads, value }: Valued): number {
    const { problem, bound } = this.run;
    const { capacities } = problem;
    const rise = Math.min(value - bound, MOST_AIM * value);
    const gauge = costGauge(problem, loads).raisedBy(rise, capacities);
    const excess = gauge.softExcess();
    // Where the excess is straight, an overload could not be passed down a chain of machines, each taking a part.
    const bends = capacities.map((capacity, machine) => 1 / Math.max(rise * capacity, 8 * gauge.widths[machine]));
    const curve: Curve = {
      at(load, machine) {
        const cost = excess.at(load, machine);
        return cost * (1 + cost * bends[machine]);
      },
    };
    this.descent.aim(curve);
    this.largestCopy = value * capacities.reduce((a, b) => Math.max(a, b));
    const gainOf = (load: number, machine: number): number =>
      curve.at(load, machine) - curve.at(load - rise * capacities[machine], machine);
    return loads.reduce((most, load, machine) => Math.max(most, gainOf(load, machine)), 0);
  }

  /** Returns the most promising placement on the way. */
  private walkFor(work: number, temperature: number): Placement | undefined {
    const { run, layout, descent, step } = this;
    const { problem, random } = run;
    const until = descent.work + work;
    const isPeak = problem.objective !== "poisson";
    let least = isPeak ? (run.best?.value ?? Infinity) : Infinity;
    let found: Placement | undefined;
    const look = (): void => {
      descent.keep();
      descent.work += layout.machines >> 2;
      const score = isPeak ? largestFullness(layout.loads, problem.capacities) : descent.total;
      if (score >= least * (1 - 1e-12)) return;
      [least, found] = [score, placementOf(layout, problem)];
      descent.work += layout.rates.length;
    };

    descent.settle(until);
    look();
    while (++descent.work < until) {
      step.clear();
      if (!(random.next() < SWAPS ? this.proposeSwap() : this.proposeRecast())) continue;
      const allowed = descent.total - temperature * Math.log(1 - random.next());
      if (!descent.tryTake(step)) continue;
      descent.settle(descent.work + SLICE);
      if (descent.total <= allowed) look();
      else descent.undo();
    }
    return found;
  }

  /** No descent can make up for a copy that is larger than the best plan's peak. */
  private proposeRecast(): boolean {
    const { step } = this;
    const isProposed = this.recasts.propose(step);
    this.descent.work += PROPOSAL_WORK * (1 + step.size);
    for (let at = 0; at < step.size; at++) if (step.rates[at] > this.largestCopy) return false;
    return isProposed;
  }

  private proposeSwap(): boolean {
    const { machineOf } = this.layout;
    const { random } = this.run;
    const [first, second] = [random.below(machineOf.length), random.below(machineOf.length)];
    const [from, to] = [machineOf[first], machineOf[second]];
    if (from === to || from === NOWHERE || to === NOWHERE) return false;
    this.step.move(first, to);
    this.step.move(second, from);
    return true;
  }
}
