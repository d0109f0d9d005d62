// Stage 3. The configuration LP on a grid says which side falls short. If its fractional plan is no better than the
// bound that is needed, its prices become a certificate; otherwise a dive turns it into a better plan.
import { ColumnGenerator, type GenerationOptions } from "@poi/configip";
import type { IdenticalSearcher } from "@poi/placement";
import { loadBackend, type Backend, type BackendName } from "@poi/solver-adapters";
import { LoadCost, loadDistance, type Loads } from "../load-cost.js";
import type { Run } from "../run.js";
import { Grid } from "./grid.js";
import { Prover } from "./prover.js";

const FIRST_CELLS = 6000;
const MOST_CELLS = 2 ** 18;
const FIRST_CLASSES = 200;
const MOST_CLASSES = 1600;
/** The knapsack's table of choices, in bytes. */
const MOST_AREA = 2 ** 27;
const FEW_CUTS = 7;
const MOST_CUTS = 96;
const FILLINGS_PER_LEVEL = 400;
const MOST_FILLINGS = 2400;
const FIRST_NODES = 25;
const MOST_NODES = 400;
const MACHINES_FOR_UNLIMITED_IP = 12;
const BISECTIONS = 6;

/** A fractional plan, with the value that the measure gives it. */
interface Fractional extends Loads {
  readonly value: number;
}

export class PriceStage {
  /** How often the first grid has been halved. */
  private fineness = 0;

  constructor(
    private readonly run: Run,
    private readonly choice: BackendName | Backend,
    private readonly leveller: IdenticalSearcher,
  ) {}

  /** One turn. Each level has a finer grid than the last, and more cuts, dives and fillings. */
  async work(level: number): Promise<void> {
    const { run } = this;
    const backend = await loadBackend(this.choice);
    const grid = gridFor(run, level, this.fineness++);
    if (!grid) return;
    const before = run.value;
    const generator = new ColumnGenerator(backend, grid.covering, grid.fillingsOf(run.assignment));
    try {
      await new PriceRound(run, grid, generator, this.leveller, level).work(backend.capabilities.nodeLimit);
    } finally {
      generator.dispose();
    }
    // A plan that an IP could not better is likely the best, so it is the grid that falls short.
    if (level > 0 && run.value === before) this.fineness++;
  }
}

/** The distance in load between a plan and a bound that ends the run. */
function allowance(run: Run): number {
  const { measure } = run.problem;
  const target = typeof measure === "string" ? run.goal.neededBound(run.value) : run.goal.neededValue(run.bound);
  return Math.max(loadDistance(measure, run, run.value, target), 1e-9 * run.problem.loadRange.high);
}

function gridFor(run: Run, level: number, fineness: number): Grid | undefined {
  const { problem } = run;
  const { high } = problem.loadRange;
  const classes = Math.min(MOST_CLASSES, FIRST_CLASSES * 2 ** (level / 2));
  const layers = problem.slots < Infinity ? problem.slots + 1 : 1;
  const pieces = Math.min(problem.positiveJobs, 4 * classes);
  const cells = Math.min((FIRST_CELLS * 2 ** fineness) / Math.sqrt(layers), MOST_CELLS, MOST_AREA / layers / pieces);
  if (cells < 500) return undefined;
  let step = Math.max(high / cells, allowance(run) / (4 * 2 ** fineness));
  // Whole rates lose nothing on a grid of their own unit.
  if (problem.unit > 0 && step < 3 * problem.unit) step = problem.unit;
  return step > 1e-290 ? new Grid(problem, step, classes) : undefined;
}

class PriceRound {
  private readonly prover: Prover;
  private readonly allowance: number;

  constructor(
    private readonly run: Run,
    private readonly grid: Grid,
    private readonly generator: ColumnGenerator,
    private readonly leveller: IdenticalSearcher,
    private readonly level: number,
  ) {
    this.allowance = allowance(run);
    this.prover = new Prover(run, grid, this.allowance / 20);
  }

  async work(canLimitNodes: boolean): Promise<void> {
    const { run, level, generator } = this;
    const relaxed = await this.bestRelaxation();
    if (!relaxed) return;
    const { fractional, cost } = relaxed;
    const options = this.optionsFor(cost);
    const planFallsShort = (): boolean => !run.isDone() && fractional.value < run.goal.neededBound(run.value);

    for (let dives = 0; dives <= level && planFallsShort(); dives++) {
      await this.offer(await generator.dive(options, () => run.random.next()));
    }
    // An IP with no limit on nodes could take the whole run, and a limit on time would not repeat.
    if (level > 0 && planFallsShort() && (canLimitNodes || run.problem.peeling.machines <= MACHINES_FOR_UNLIMITED_IP)) {
      const placed = await generator.solveWhole(options, {
        start: this.grid.fillingsOf(run.assignment).map(({ classes }) => classes),
        fillings: Math.min(MOST_FILLINGS, FILLINGS_PER_LEVEL * (level + 1)),
        nodeLimit: Math.min(MOST_NODES, FIRST_NODES * 2 ** level),
        costOf: (classes) => cost.at(this.grid.loadOf(classes)) / this.allowance,
      });
      if (placed) await this.offer(placed);
    }
    if (run.isDone()) return;
    // Many cuts pay only if they can end the run. Otherwise a few give a fair bound to report.
    await this.sharpen(
      fractional,
      planFallsShort() ? level && FEW_CUTS : Math.min(MOST_CUTS, 2 * FEW_CUTS * 2 ** level),
    );
    if (!run.isDone() && !planFallsShort()) await this.offer(await generator.dive(options, () => run.random.next()));
  }

  /** Where noise is small beside the gap, the cost sees only the loads near its aim, so the aim is bisected. */
  private async bestRelaxation(): Promise<{ fractional: Fractional; cost: LoadCost } | undefined> {
    const { run } = this;
    const { measure } = run.problem;
    let best: { fractional: Fractional; cost: LoadCost } | undefined;
    let cost = this.costAiming(run, run.goal.neededBound(run.value));
    for (let step = 0; step < BISECTIONS; step++) {
      const fractional = await this.relax(cost);
      if (!fractional) break;
      if (!best || fractional.value < best.fractional.value) best = { fractional, cost };
      await this.prover.certify();
      const near = best.fractional.value < run.value ? best.fractional : run;
      const noise = measure === "poisson" ? Math.min(near.value, Math.sqrt(near.value)) : 0;
      if (run.isDone() || typeof measure !== "string" || near.value - run.bound <= Math.max(this.allowance / 2, noise))
        break;
      cost = this.costAiming(near, (near.value + run.bound) / 2);
    }
    return best;
  }

  private async sharpen(fractional: Fractional, mostCuts: number): Promise<void> {
    const { run, prover } = this;
    const needed = run.goal.neededBound(run.value);
    for (let cuts = 0, before = 0; cuts < mostCuts;) {
      const thresholds = prover.weakThresholds(fractional);
      if (thresholds.length === 0) break;
      for (const threshold of thresholds) await this.relax(LoadCost.atThreshold(threshold, fractional), threshold);
      cuts += thresholds.length;
      const { promised, reach } = await prover.fit();
      // Each doubling of the cuts gains about a quarter of what the last one did.
      if (promised >= needed || (cuts > FEW_CUTS && reach + (reach - before) / 2 < needed)) break;
      before = reach;
    }
    await prover.certify();
  }

  private async offer(placed: readonly (readonly number[])[]): Promise<void> {
    await this.leveller.polish(this.grid.lift(placed, this.run.slots), 2 ** this.level);
  }

  private costAiming(near: Fractional, aim: number): LoadCost {
    const { measure, unit } = this.run.problem;
    if (unit > 0) return LoadCost.near(measure, near, near.value - (Math.ceil(aim / unit) - 1) * unit);
    return LoadCost.near(measure, near, near.value - aim);
  }

  private optionsFor(cost: LoadCost): GenerationOptions {
    const { grid, run } = this;
    const costs = Float64Array.from(
      { length: grid.top + 1 },
      (_, level) => cost.at(level * grid.step) / this.allowance,
    );
    const pause = async (): Promise<number> => {
      await run.pause();
      return run.clock.secondsLeft;
    };
    return { costs, pause, tolerance: run.problem.measure === "deterministic" ? 1e-4 : 0.02 };
  }

  /** Solves the LP for a cost, and keeps its prices as a cut. */
  private async relax(cost: LoadCost, threshold?: number): Promise<Fractional | undefined> {
    const relaxation = await this.generator.relax(this.optionsFor(cost));
    if (!relaxation) return undefined;
    await this.prover.add(relaxation.duals.prices, threshold);
    const { problem } = this.run;
    const peeled = Array.from(problem.descending.subarray(0, problem.peeling.big));
    const loads = [...peeled, ...relaxation.used.map(({ filling }) => filling.level * this.grid.step)];
    const counts = [...peeled.map(() => 1), ...relaxation.used.map(({ machines }) => machines)];
    return { loads, counts, value: problem.value(loads, counts) };
  }
}
