// Turns the prices of configuration LPs on one grid into a certificate.
import { CoupledCost, CutSet, lowerBound, type Coupling, type OddSet, type PriceCertificate } from "@poi/bounds";
import type { Duals } from "@poi/configip";
import { overflowProbability } from "@poi/prob";
import type { Loads } from "../load-cost.js";
import type { Run } from "../run.js";
import type { Grid } from "./grid.js";
import {
  fitCoupling,
  fitStaircase,
  fitThreshold,
  staircaseOf,
  stepLosses,
  type Cuts,
  type Fit,
} from "./multipliers.js";

/** Ten digits lose nothing that matters, and keep the certificate short. */
const shortPrice = (price: number): number => (price > 1e-12 ? Number(price.toPrecision(10)) : 0);

export class Prover implements Cuts {
  readonly cuts: CutSet;
  readonly homes: (number | undefined)[] = [];
  private readonly prices: number[][] = [];
  private readonly oddSets: OddSet[][] = [];
  private fits: readonly Fit[] = [];
  private fittedFor = "";

  /** `tolerance` is a loss in the bound that hardly matters. */
  constructor(
    private readonly run: Run,
    private readonly grid: Grid,
    private readonly tolerance: number,
  ) {
    this.cuts = new CutSet(run.problem, { step: grid.step, sizes: grid.covering.sizes });
  }

  async add(duals: Duals, home?: number): Promise<void> {
    const prices = duals.prices.map(shortPrice);
    if (prices.every((price) => price === 0)) return;
    const oddSets = (duals.oddSets ?? [])
      .map(({ classes, penalty }) => ({ classes, penalty: shortPrice(penalty) }))
      .filter(({ penalty }) => penalty > 0);
    await this.cuts.add(prices, this.run.pause, oddSets);
    this.prices.push(prices);
    this.oddSets.push(oddSets);
    this.homes.push(home);
  }

  /**
   * For the expected maximum, chooses multipliers for the cuts so far. Returns the bound that they promise, and about
   * what they could reach with a multiplier at every threshold. If that is too little, they may lose `spare`.
   */
  async fit(spare = Infinity): Promise<{ promised: number; reach: number }> {
    const { run, tolerance } = this;
    const needed = run.goal.neededBound(run.value);
    const key = `${this.prices.length} ${needed}`;
    if (key !== this.fittedFor) {
      this.fits = await fitStaircase(run, this, needed, tolerance, Math.min(spare, 10 * tolerance));
      this.fittedFor = key;
    }
    const promised = staircaseOf(this.fits);
    return { promised, reach: promised + stepLosses(this.fits).reduce((sum, loss) => sum + loss) / 2 };
  }

  /** If the cuts so far promise a better bound, `@poi/bounds` values them afresh. */
  async certify(): Promise<void> {
    const { run } = this;
    const { measure } = run.problem;
    if (this.prices.length === 0) return;
    if (measure === "deterministic") await this.submit([]);
    else if (measure !== "poisson") await this.submit([fitThreshold(run, this, Math.floor(measure.capacity), [], 0)]);
    else if ((await this.fit()).promised > run.bound) await this.submit(this.fits);
  }

  /** The cost that couples the thresholds of the last fit, for plans good enough to matter. */
  coupledCost(): CoupledCost {
    const { problem, goal, value } = this.run;
    const known = this.fits.map(({ multipliers, exponent }) => ({ threshold: multipliers.threshold, exponent }));
    return new CoupledCost(problem, known, goal.cutoff(value));
  }

  /** Like `certify`, once a cut has been added for that cost. */
  async certifyCoupled(cost: CoupledCost): Promise<void> {
    const { coupling, promised } = fitCoupling(this.run, this, cost, this.tolerance / 10);
    if (promised > this.run.bound) await this.submit(this.fits, coupling);
  }

  private async submit(fits: readonly Fit[], coupling?: Coupling): Promise<void> {
    const { run, grid } = this;
    const choices = [...fits.map(({ multipliers }) => multipliers), ...(coupling ? [coupling] : [])];
    const used = [...this.prices.keys()].filter(
      (c) => fits.length === 0 || choices.some(({ weights }) => weights[c] > 0),
    );
    // A cut that came after a choice has no weight in it.
    const trimmed = <T extends { weights: readonly number[] }>(choice: T): T => ({
      ...choice,
      weights: used.map((c) => choice.weights[c] ?? 0),
    });
    const oddSets = used.map((c) => this.oddSets[c]);
    const certificate: PriceCertificate = {
      kind: "prices",
      step: grid.step,
      sizes: grid.covering.sizes,
      cuts: used.map((c) => this.prices[c]),
      ...(oddSets.some((sets) => sets.length > 0) && { oddSets }),
      multipliers: fits.map(({ multipliers }) => trimmed(multipliers)),
      ...(coupling && { coupling: trimmed(coupling) }),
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
