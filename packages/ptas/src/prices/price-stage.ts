// Stage 3: rounds of work with the configuration LP, each on a finer grid than the last.
import { ColumnGenerator } from "@poi/configip";
import type { IdenticalSearcher } from "@poi/placement";
import { loadBackend, type Backend, type BackendName } from "@poi/solver-adapters";
import type { Run } from "../run.js";
import { Grid } from "./grid.js";
import { allowance, PriceRound } from "./price-round.js";

const FIRST_CELLS = 6000;
const MOST_CELLS = 2 ** 18;
const FIRST_CLASSES = 200;
const MOST_CLASSES = 1600;
/** The knapsack's table of choices, in bytes. */
const MOST_AREA = 2 ** 27;

export class PriceStage {
  /** How many times finer the grid is than the first. */
  private fineness = 1;
  private classes = FIRST_CLASSES;

  constructor(
    private readonly run: Run,
    private readonly choice: BackendName | Backend,
    private readonly leveller: IdenticalSearcher,
  ) {}

  /** One turn. Each level has a finer grid than the last, and more cuts, dives and fillings. */
  async work(level: number): Promise<void> {
    const { run } = this;
    const backend = await loadBackend(this.choice);
    const before = run.value;
    const shortfall = await this.playRound(backend, level, true);
    if (shortfall !== undefined) {
      this.fineness *= shortfall;
      this.classes *= shortfall;
      await this.playRound(backend, level, false);
    }
    // A plan that an IP could not better is likely the best, so it is the grid that falls short.
    this.fineness *= level > 0 && run.value === before && shortfall === undefined ? 4 : 2;
    this.classes *= Math.SQRT2;
  }

  private async playRound(backend: Backend, level: number, mayAskForFiner: boolean): Promise<number | undefined> {
    const { run } = this;
    const grid = gridFor(run, this.fineness, Math.min(MOST_CLASSES, this.classes));
    if (!grid) return undefined;
    const generator = new ColumnGenerator(backend, grid.covering, grid.fillingsOf(run.assignment));
    try {
      return await new PriceRound(run, grid, generator, this.leveller, level).work(
        backend.capabilities.nodeLimit,
        mayAskForFiner,
      );
    } finally {
      generator.dispose();
    }
  }
}

function gridFor(run: Run, fineness: number, classes: number): Grid | undefined {
  const { problem } = run;
  const { high } = problem.loadRange;
  const layers = problem.slots < Infinity ? problem.slots + 1 : 1;
  const pieces = Math.min(problem.positiveJobs, 4 * classes);
  const cells = Math.min((FIRST_CELLS * fineness) / Math.sqrt(layers), MOST_CELLS, MOST_AREA / layers / pieces);
  if (cells < 500) return undefined;
  let step = Math.max(high / cells, allowance(run) / (4 * fineness));
  // Whole rates lose nothing on a grid of their own unit.
  if (problem.unit > 0 && step < 3 * problem.unit) step = problem.unit;
  return step > 1e-290 ? new Grid(problem, step, classes) : undefined;
}
