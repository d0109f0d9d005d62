// Turns the prices of configuration LPs on one grid into a certificate.
import { CutSet, lowerBound, type Multipliers, type PriceCertificate } from "@poi/bounds";
import { overflowProbability } from "@poi/prob";
import type { Loads } from "../load-cost.js";
import type { Run } from "../run.js";
import type { Grid } from "./grid.js";
import { fitStaircase, fitThreshold, staircaseOf, stepLosses, type Cuts, type Fit } from "./multipliers.js";

export class Prover implements Cuts {
  readonly cuts: CutSet;
  readonly homes: (number | undefined)[] = [];
  private readonly prices: number[][] = [];
  private fits: readonly Fit[] = [];
  private fittedFor = NaN;

  /** `tolerance` is a loss in the bound that hardly matters. */
  constructor(
    private readonly run: Run,
    private readonly grid: Grid,
    private readonly tolerance: number,
  ) {
    this.cuts = new CutSet(run.problem, { step: grid.step, sizes: grid.covering.sizes });
  }

  async add(prices: readonly number[], home?: number): Promise<void> {
    const short = prices.map((price) => (price > 1e-12 ? Number(price.toPrecision(10)) : 0));
    if (short.every((price) => price === 0)) return;
    await this.cuts.add(short, this.run.pause);
    this.prices.push(short);
    this.homes.push(home);
  }

  /**
   * For the expected maximum, chooses multipliers for the cuts so far. Returns the bound that they promise, and about
   * what they could reach with a multiplier at every threshold.
   */
  async fit(): Promise<{ promised: number; reach: number }> {
    const { run } = this;
    const needed = run.goal.neededBound(run.value);
    if (this.fits[0]?.multipliers.weights.length !== this.prices.length || needed !== this.fittedFor) {
      this.fits = await fitStaircase(run, this, needed, this.tolerance);
      this.fittedFor = needed;
    }
    const promised = staircaseOf(this.fits);
    return { promised, reach: promised + stepLosses(this.fits).reduce((sum, loss) => sum + loss) / 2 };
  }

  /** If the cuts so far promise a better bound, `@poi/bounds` values them afresh. */
  async certify(): Promise<void> {
    const { run, grid } = this;
    const { measure } = run.problem;
    if (this.prices.length === 0) return;
    let multipliers: Multipliers[] = [];
    if (measure === "poisson") {
      if ((await this.fit()).promised <= run.bound) return;
      multipliers = this.fits.map((fit) => fit.multipliers);
    } else if (measure !== "deterministic") {
      multipliers = [fitThreshold(run, this, Math.floor(measure.capacity), [], 0).multipliers];
    }
    const { sizes } = grid.covering;
    const certificate: PriceCertificate = {
      kind: "prices",
      step: grid.step,
      sizes,
      cuts: [...this.prices],
      multipliers,
    };
    run.raise(await lowerBound(run.problem, certificate, run.pause), certificate);
  }

  /**
   * Thresholds that deserve cuts of their own. A cut is exact at its own threshold, and between two cuts the loss is
   * quadratic in their distance. So each stretch where the bound is well below the LP's plan is split.
   */
  weakThresholds({ loads, counts }: Loads): number[] {
    const homes = this.homes.filter((home) => home !== undefined);
    const stretches = new Map<number, { threshold: number; loss: number }[]>();
    for (const [i, { multipliers, above }] of this.fits.entries()) {
      const { threshold } = multipliers;
      if (i === 0 || homes.includes(threshold)) continue;
      const width = threshold - this.fits[i - 1].multipliers.threshold;
      const loss = width * Math.max(0, overflowProbability(threshold, loads, counts) - above);
      const stretch = homes.filter((home) => home < threshold).length;
      stretches.set(stretch, [...(stretches.get(stretch) ?? []), { threshold, loss }]);
    }
    const weak = [...stretches.values()].map((steps) => {
      const loss = steps.reduce((sum, step) => sum + step.loss, 0);
      let left = loss / 2;
      return { loss, threshold: (steps.find((step) => (left -= step.loss) <= 0) ?? steps[0]).threshold };
    });
    const total = weak.reduce((sum, { loss }) => sum + loss, 0);
    if (total < this.tolerance) return [];
    return weak
      .filter(({ loss }) => loss > total / weak.length / 4)
      .map(({ threshold }) => threshold)
      .sort((a, b) => a - b);
  }
}
