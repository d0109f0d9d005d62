// The configuration LP on one grid says what falls short. If its fractional plan is no better than the bound that is
// needed, its prices become a certificate. If only the rounding of the jobs makes it better, the grid must be finer.
// Otherwise odd sets raise it, or a dive turns it into a better plan.
import type { ColumnGenerator, GenerationOptions, Relaxation } from "@poi/configip";
import type { IdenticalSearcher } from "@poi/placement";
import { LoadCost, loadDistance, type Loads } from "../load-cost.js";
import type { Run } from "../run.js";
import type { Grid } from "./grid.js";
import { Prover } from "./prover.js";

const FEW_CUTS = 7;
const MOST_CUTS = 96;
const FILLINGS_PER_LEVEL = 400;
const MOST_FILLINGS = 2400;
const FIRST_NODES = 25;
const MOST_NODES = 400;
const MACHINES_FOR_UNLIMITED_IP = 12;
const BISECTIONS = 6;
const TIGHTENINGS_PER_LEVEL = 6;
/** A grid that must be finer by more than this is reached in steps, between the turns of the other stages. */
const MOST_SHORTFALL = 8;

/** A plan, perhaps fractional, with the value that the measure gives it. */
interface Valued extends Loads {
  readonly value: number;
}

interface Fractional extends Valued {
  /** Its value with the jobs at their true rates: about the most that any grid could prove. */
  readonly unrounded: number;
  readonly relaxation: Relaxation;
}

/** The distance in load between a plan and a bound that ends the run. */
export function allowance(run: Run): number {
  const { measure } = run.problem;
  const target = typeof measure === "string" ? run.goal.neededBound(run.value) : run.goal.neededValue(run.bound);
  return Math.max(loadDistance(measure, run, run.value, target), 1e-9 * run.problem.loadRange.high);
}

export class PriceRound {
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

  private get needed(): number {
    return this.run.goal.neededBound(this.run.value);
  }

  /** If it may, and a finer grid is all that the proof lacks, it stops and returns how many times finer. */
  async work(canLimitNodes: boolean, mayAskForFiner: boolean): Promise<number | undefined> {
    const { run, level } = this;
    const relaxed = await this.bestRelaxation();
    if (!relaxed) return;
    const { cost } = relaxed;
    let { fractional } = relaxed;
    const options = this.optionsFor(cost);
    const fallsShort = (): boolean => !run.isDone() && fractional.value < this.needed;
    const shortfall = (): number | undefined =>
      mayAskForFiner && fallsShort() ? this.shortfallOf(fractional) : undefined;
    const planFallsShort = (): boolean => fallsShort() && shortfall() === undefined;

    if (level > 0 && planFallsShort()) fractional = await this.tighten(options, fractional);
    for (let dives = 0; dives <= level && planFallsShort(); dives++) await this.dive(options);
    // An IP with no limit on nodes could take the whole run, and a limit on time would not repeat.
    if (level > 0 && planFallsShort() && (canLimitNodes || run.problem.peeling.machines <= MACHINES_FOR_UNLIMITED_IP)) {
      await this.solveWhole(options, cost);
    }
    if (run.isDone() || shortfall() !== undefined) return shortfall();

    // Many cuts pay only if they can end the run. Otherwise a few give a fair bound to report.
    await this.sharpen(fractional, fallsShort() ? level && FEW_CUTS : Math.min(MOST_CUTS, 2 * FEW_CUTS * 2 ** level));
    if (!run.isDone() && !fallsShort()) await this.dive(options);
    return undefined;
  }

  /** How many times finer the grid must be for rounding to take at most half of what the LP has to spare, if that is few. */
  private shortfallOf({ value, unrounded }: Fractional): number | undefined {
    const reach = Math.min(unrounded, this.run.value);
    const spare = reach - this.needed;
    const shortfall = (reach - value) / (spare / 2);
    return spare > 0 && shortfall <= MOST_SHORTFALL ? shortfall : undefined;
  }

  /** Where noise is small beside the gap, the cost sees only the loads near its aim, so the aim is bisected. */
  private async bestRelaxation(): Promise<{ fractional: Fractional; cost: LoadCost } | undefined> {
    const { run } = this;
    const { measure } = run.problem;
    let best: { fractional: Fractional; cost: LoadCost } | undefined;
    let cost = this.costAiming(run, this.needed);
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

  /** Adds odd sets until the LP comes near the plan. They stay for the rest of the round. */
  private async tighten(options: GenerationOptions, loose: Fractional): Promise<Fractional> {
    const { run, generator } = this;
    const enough = run.value - (run.value - this.needed) / 4;
    let fractional = loose;
    for (let left = TIGHTENINGS_PER_LEVEL * this.level; left > 0 && fractional.unrounded < enough; left--) {
      const relaxation = generator.tighten(fractional.relaxation) && (await generator.relax(options));
      if (!relaxation) break;
      fractional = this.fractionalOf(relaxation);
    }
    if (fractional !== loose) await this.prover.add(fractional.relaxation.duals);
    return fractional;
  }

  private async dive(options: GenerationOptions): Promise<void> {
    await this.offer(await this.generator.dive(options, () => this.run.random.next()));
  }

  private async solveWhole(options: GenerationOptions, cost: LoadCost): Promise<void> {
    const { grid, level } = this;
    const placed = await this.generator.solveWhole(options, {
      start: grid.fillingsOf(this.run.assignment).map(({ classes }) => classes),
      fillings: Math.min(MOST_FILLINGS, FILLINGS_PER_LEVEL * (level + 1)),
      nodeLimit: Math.min(MOST_NODES, FIRST_NODES * 2 ** level),
      costOf: (classes) => cost.at(grid.loadOf(classes)) / this.allowance,
    });
    if (placed) await this.offer(placed);
  }

  /** Brings the certificate up towards the fractional plan's value, by cuts for single thresholds and by coupling. */
  private async sharpen(fractional: Fractional, mostCuts: number): Promise<void> {
    const { run, prover, needed } = this;
    const spare = fractional.value > needed ? fractional.value - needed : Infinity;
    for (let cuts = 0, before = 0; run.problem.measure === "poisson";) {
      const { promised, reach } = await prover.fit(spare);
      if (promised >= needed) break;
      await this.couple(fractional);
      if (run.isDone()) return;
      // Each doubling of the cuts gains about a quarter of what the last one did.
      if (cuts >= mostCuts || (cuts > FEW_CUTS && reach + (reach - before) / 2 < needed)) break;
      const thresholds = prover.weakThresholds(fractional);
      if (thresholds.length === 0) break;
      for (const threshold of thresholds) await this.relax(LoadCost.atThreshold(threshold, fractional), threshold);
      cuts += thresholds.length;
      before = reach;
    }
    await prover.certify();
  }

  /** Couples the thresholds, unless the fractional plan shows that this cannot end the run. */
  private async couple(fractional: Fractional): Promise<void> {
    const cost = this.prover.coupledCost();
    const most = fractional.relaxation.used.reduce(
      (sum, { filling, machines }) => sum + machines * cost.tangentAt(filling.level * this.grid.step).height,
      0,
    );
    if (cost.boundFrom(most) < this.needed) return;
    if (await this.relax(LoadCost.coupling(cost, fractional))) await this.prover.certifyCoupled(cost);
  }

  private async offer(placed: readonly (readonly number[])[]): Promise<void> {
    await this.leveller.polish(this.grid.lift(placed, this.run.slots), 2 ** this.level);
  }

  private costAiming(near: Valued, aim: number): LoadCost {
    const { measure, unit } = this.run.problem;
    if (unit > 0) return LoadCost.near(measure, near, near.value - (Math.ceil(aim / unit) - 1) * unit);
    return LoadCost.near(measure, near, near.value - aim);
  }

  private optionsFor(cost: LoadCost): GenerationOptions {
    const { grid, run } = this;
    const costs = new Float64Array(grid.top + 1);
    for (let level = 0; level <= grid.top; level++) costs[level] = cost.at(level * grid.step) / this.allowance;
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
    await this.prover.add(relaxation.duals, threshold);
    return this.fractionalOf(relaxation);
  }

  private fractionalOf(relaxation: Relaxation): Fractional {
    const { grid } = this;
    const { problem } = this.run;
    const { used } = relaxation;
    const peeled = Array.from(problem.descending.subarray(0, problem.peeling.big));
    const loads = [...peeled, ...used.map(({ filling }) => filling.level * grid.step)];
    const counts = [...peeled.map(() => 1), ...used.map(({ machines }) => machines)];
    const value = problem.value(loads, counts);
    // For the largest load, the LP fills machines up to its aim on any grid, so their true loads tell nothing.
    if (problem.measure === "deterministic") return { loads, counts, value, unrounded: value, relaxation };
    const trueLoads = used.map(({ filling }) => Math.max(filling.level * grid.step, grid.loadOf(filling.classes)));
    return { loads, counts, value, unrounded: problem.value([...peeled, ...trueLoads], counts), relaxation };
  }
}
