// Stage 2 on identical machines: the leveller on the unpeeled jobs. It keeps a layout of its own, and offers it to the run.
import type { Pause, Problem } from "@poi/bounds";
import { Gauge } from "./costs/gauge.js";
import { Layout } from "./layout.js";
import { Leveller, type Levelling } from "./levelling/leveller.js";
import type { Random } from "./random.js";

const DESCENT_WORK = { least: 5e5, perJob: 400 };
/** With no more jobs than this, the first round has time for many descents. */
const FEW_JOBS = 48;

/** What the search needs of a run on identical machines. */
export interface IdenticalRun {
  readonly problem: Problem;
  readonly slots: number;
  /** The best plan so far. It follows the problem's descending rates. */
  readonly assignment: Int32Array;
  readonly random: Random;
  readonly pause: Pause;
  isDone(): boolean;
  offer(assignment: Int32Array): unknown;
  /** A convex cost of a machine's load, aimed this share of the way from the best plan to one that ends the run. */
  costTowards(share: number): { at(load: number): number; slopeAt(load: number): number };
  /** About how much lighter every load must be for the best plan to reach the bound. */
  loadGap(): number;
}

export class IdenticalSearcher {
  private readonly layout: Layout;
  private readonly leveller: Leveller;
  private readonly big: number;
  /** The run's plan when this stage last saw it. */
  private seen?: Int32Array;

  constructor(private readonly run: IdenticalRun) {
    const { big, machines } = run.problem.peeling;
    const rates = run.problem.descending.subarray(big);
    const gauge = Gauge.ofCapacities(new Float64Array(machines).fill(1));
    this.big = big;
    this.layout = new Layout({ rates, machines, slots: run.slots });
    this.leveller = new Leveller({
      layout: this.layout,
      pools: [new Int32Array(machines).map((_, machine) => machine)],
      descentWork: DESCENT_WORK.least + DESCENT_WORK.perJob * rates.length,
      random: run.random,
      pause: run.pause,
      isDone: () => run.isDone(),
      offer: () => this.offer(),
      gauge: () => gauge,
      heating: () => this.heating(),
    });
  }

  async work(effort: number): Promise<void> {
    const { run, big } = this;
    if (run.assignment !== this.seen) {
      // LPT may add to a big job's machine only by a rounding error, and any other machine is as good.
      this.layout.arrange(run.assignment.subarray(big).map((machine) => Math.max(0, machine - big)));
    }
    await (effort === 1 && this.layout.rates.length <= FEW_JOBS ? this.leveller.hop() : this.leveller.work(effort));
    this.seen = run.assignment;
  }

  /** Levels a plan for the unpeeled jobs that another stage made, and offers the result. */
  async polish(assignment: Int32Array, effort: number): Promise<void> {
    const { leveller } = this;
    this.layout.arrange(assignment);
    await leveller.descend(1);
    if (!this.run.isDone()) await leveller.anneal(effort, 1 / 4);
    await leveller.descend(1);
    this.seen = undefined;
  }

  private offer(): void {
    const { big, layout } = this;
    const assignment = new Int32Array(big + layout.rates.length);
    for (let job = 0; job < assignment.length; job++)
      assignment[job] = job < big ? job : big + layout.machineOf[job - big];
    this.run.offer(assignment);
  }

  private heating(): ReturnType<Levelling["heating"]> {
    const { run } = this;
    const curve = run.costTowards(run.random.below(2) === 0 ? 1 : run.random.next());
    const top = this.layout.loads.reduce((a, b) => Math.max(a, b));
    const gap = Math.max(Math.min(run.loadGap(), 0.01 * top), run.problem.unit);
    return { curve, hottest: gap * curve.slopeAt(top) * (0.2 + 0.6 * run.random.next()) };
  }
}
