// Turns prices into a certificate, with no solver.
import type { Pause } from "../../price-grid.js";
import type { CaseCertificate, CutCertificate, CutPrices } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { splitIntoCases } from "./case-splitter.js";
import type { MachineCost } from "./convex-cost.js";
import { leastPeak } from "./cut-bound.js";
import { cutOf } from "./cut-of.js";
import type { Cut } from "./cut.js";
import { fitLevels, type CutGoal } from "./level-fitter.js";
import { pigeonholePrices } from "./pigeonhole.js";

export interface CutProof {
  /** `Infinity` if no plan keeps the rules. */
  readonly bound: number;
  readonly certificate: CutCertificate;
  /**
   * For the Poisson objective: a machine's cost by its capacity, in the objective's units. Prices that bound the sum of
   * these costs well make a good cut.
   */
  readonly costOf?: (capacity: number) => MachineCost;
}

interface Entry {
  readonly prices: CutPrices;
  readonly cut: Cut;
}

export class CutPool {
  /** The latest of each kind. */
  private readonly entries = new Map<CutPrices["kind"], Entry>();

  constructor(
    private readonly problem: PlacementProblem,
    private readonly pause: Pause,
  ) {}

  /**
   * Replaces the prices of the same kind. Returns the largest mean load ÷ capacity that they prove, which is
   * `Infinity` if they prove that the rules conflict.
   *
   * @throws RangeError if they are malformed.
   */
  async add(prices: CutPrices): Promise<number> {
    const cut = await cutOf(this.problem, prices, this.pause);
    this.entries.set(prices.kind, { prices, cut });
    return leastPeak(this.problem, cut);
  }

  /** Adds the pigeonhole's prices for the costs of an earlier proof, or for the largest load. False if there are none. */
  async addPigeonhole(costOf?: CutProof["costOf"]): Promise<boolean> {
    const prices = pigeonholePrices(this.problem, costOf);
    if (prices) await this.add(prices);
    return prices !== undefined;
  }

  async prove(goal: CutGoal): Promise<CutProof> {
    const { prices, cuts } = await this.inUse();
    const { bound, levels, costOf } = await fitLevels(this.problem, cuts, goal, this.pause);
    return { bound, certificate: { kind: "cuts", cuts: prices, ...levels }, costOf };
  }

  /**
   * Tries to prove the goal's last ceiling in up to `most` cases, starting from the costs of an earlier proof. Nothing,
   * if jobs that could be split at will would be below it.
   */
  async proveByCases(
    goal: CutGoal,
    costOf: (capacity: number) => MachineCost,
    most: number,
  ): Promise<{ readonly bound: number; readonly certificate: CaseCertificate } | undefined> {
    const { prices, cuts } = await this.inUse();
    const split = await splitIntoCases(this.problem, cuts, { ...goal, costOf, most }, this.pause);
    return split && { bound: split.bound, certificate: { kind: "cases", cuts: prices, ...split.cases } };
  }

  private async inUse(): Promise<{ prices: CutPrices[]; cuts: Cut[] }> {
    if (!this.entries.has("total")) await this.add({ kind: "total" });
    // Any other cut at weight 0 does what the total alone does.
    const entries = [...this.entries.values()].filter(
      ({ prices }) => prices.kind !== "total" || this.entries.size === 1,
    );
    return { prices: entries.map(({ prices }) => prices), cuts: entries.map(({ cut }) => cut) };
  }
}
