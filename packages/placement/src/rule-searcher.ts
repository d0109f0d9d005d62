// The search for a cluster with rules: a greedy plan, repair until it keeps the rules, and then the leveller.
import type { Placement, PlacementProblem } from "@poi/bounds";
import { costGauge, levellingGauge } from "./costs/objective.js";
import { firstLayout } from "./first-layout.js";
import type { Layout } from "./layout.js";
import { cross } from "./levelling/cross.js";
import { Leveller, type Levelling } from "./levelling/leveller.js";
import { adopt, placementOf } from "./problem-layout.js";
import { repair } from "./repair.js";
import type { Searcher, SearchRun } from "./searcher.js";

const REPAIR_PROPOSALS = { least: 1e5, perUnit: 8 };
/** Little for each unit, since a large plan is soon level and then waits for its bound. */
const DESCENT_WORK = { least: 2e5, perUnit: 10, perMachine: 1000 };
/** Crossing pays only on few units, and only once plain annealing has had its chance. */
const CROSSING = { firstRound: 3, proposals: 4e4, leastPerUnit: 2000 };

/** Places whole units by their mean loads. */
export class RuleSearcher implements Searcher {
  private layout!: Layout;
  private levelling!: Levelling;
  private leveller!: Leveller;
  /** The run's plan when this searcher last saw it. */
  private seen?: Placement;

  constructor(private readonly run: SearchRun) {}

  async open(): Promise<void> {
    const { run } = this;
    const { problem, random, pause } = run;
    const layout = (this.layout = await firstLayout(problem, random));
    this.levelling = {
      layout,
      pools: poolsOf(problem),
      descentWork:
        DESCENT_WORK.least + DESCENT_WORK.perUnit * problem.units.count + DESCENT_WORK.perMachine * problem.machines,
      random,
      pause,
      isDone: () => run.isDone(),
      offer: () => this.offer(),
      gauge: () => levellingGauge(problem, layout.loads),
      heating: () => this.heating(),
    };
    this.leveller = new Leveller(this.levelling);
    this.offer();
    this.seen = run.best?.placement;
  }

  async work(round: number): Promise<void> {
    const { run, layout } = this;
    if (!run.best) {
      const proposals = REPAIR_PROPOSALS.least + REPAIR_PROPOSALS.perUnit * layout.rates.length;
      await repair(layout, run.problem, { random: run.random, proposals: 2 ** round * proposals, pause: run.pause });
      this.offer();
    } else if (run.best.placement !== this.seen) adopt(layout, run.problem, run.best.placement);
    if (run.best && !run.isDone()) await this.leveller.work(2 ** round);
    this.seen = run.best?.placement;
    if (run.best && !run.isDone() && round >= CROSSING.firstRound) await this.crossCeilings(round);
  }

  private async crossCeilings(round: number): Promise<void> {
    const { run, layout } = this;
    const proposals = CROSSING.proposals * 2 ** round;
    const hasLimit = run.problem.rules.some(({ kind }) => kind === "limit");
    if (!hasLimit || proposals < CROSSING.leastPerUnit * layout.rates.length) return;
    this.seen = undefined;
    await cross(this.levelling, proposals);
    if (layout.strain === 0) await this.leveller.descend(1);
  }

  private offer(): void {
    this.run.offer(placementOf(this.layout, this.run.problem));
  }

  private heating(): ReturnType<Levelling["heating"]> {
    const { problem, best, bound, epsilon, random } = this.run;
    const { capacities, machines } = problem;
    const { loads, value } = best ?? { loads: this.layout.loads, value: bound };
    const share = random.below(2) === 0 ? 1 : random.next();
    const gauge = costGauge(problem, loads).raisedBy(share * (value - bound * (1 + epsilon)), capacities);
    const top = loads.reduce((most, load, machine) => Math.max(most, gauge.heightOf(machine, load)), -Infinity);
    const meanCapacity = capacities.reduce((sum, capacity) => sum + capacity, 0) / machines;
    const gap = Math.min(value - bound, 0.01 * value) * meanCapacity;
    // The bound may be what is short, so some runs are far cooler than the gap suggests.
    return { curve: gauge.softExcess(), hottest: (gap * 20 ** -random.next()) / (1 + Math.exp(-top)) };
  }
}

/** Each kind of several machines, and the machines that are alone in their kinds. */
function poolsOf({ kinds, machinesByKind: { starts, items } }: PlacementProblem): Int32Array[] {
  const lists = Array.from({ length: kinds }, (_, kind) => items.subarray(starts[kind], starts[kind + 1]));
  const loners = Int32Array.from(lists.flatMap((list) => (list.length === 1 ? list[0] : [])));
  return [...lists, loners].filter((pool) => pool.length > 1);
}
