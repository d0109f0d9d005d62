import { CutPool, gapOf, placementBound } from "@poi/bounds";
import type { CutPrices, CutProof, PlacementCertificate, PlacementProblem } from "@poi/bounds";
import type { Timer } from "./timer.js";

/** Proofs aim at this share of ε, so that the reported gap stays under ε in floating point. */
const EPSILON_SHARE = 0.99;
/** Above the error by which a bound is rounded down. */
const CUTOFF_MARGIN = 2.5e-10;
/** Levels × classes of machine in round 0. */
const LEVEL_WORK = 600;
const FIRST_CASES = 4;

/** The best bound so far, and the bound that is wanted. Stages bring prices, and only `@poi/bounds` values them. */
export class Ledger {
  bound = 0;
  certificate: PlacementCertificate = { kind: "even-split" };
  /** That of the best plan. */
  value = Infinity;
  epsilon = 0;
  round = 0;
  /** For the Poisson objective: the costs for which new prices should be chosen. */
  costOf: CutProof["costOf"];
  private readonly pool: CutPool;

  constructor(
    readonly problem: PlacementProblem,
    readonly timer: Timer,
  ) {
    this.pool = new CutPool(problem, () => timer.pause());
  }

  /** A bound this high ends the run, with room for rounding. */
  get cutoff(): number {
    const { value, epsilon } = this;
    return Math.max(value / (1 + EPSILON_SHARE * epsilon), (value / (1 + epsilon)) * (1 + CUTOFF_MARGIN));
  }

  /** The share of the bound that prices and levels may lose. There is no use in much less than the gap that is left. */
  get tolerance(): number {
    return Math.max(this.epsilon / 16, 2.5e-4 / 2 ** this.round);
  }

  isDone(): boolean {
    return gapOf(this.value, this.bound) <= this.epsilon;
  }

  raise(bound: number, certificate: PlacementCertificate): void {
    if (bound > this.bound) [this.bound, this.certificate] = [bound, certificate];
  }

  async offer(certificate: PlacementCertificate): Promise<void> {
    this.raise(await placementBound(this.problem, certificate, () => this.timer.pause()), certificate);
  }

  /** Puts them in the place of earlier prices of their kind, and bounds the objective again. */
  async offerPrices(prices: CutPrices): Promise<void> {
    await this.pool.add(prices);
    await this.proveByCuts();
  }

  /** The pigeonhole's prices depend on the costs, which depend on the bound, so a second call can gain. */
  async offerPigeonhole(): Promise<void> {
    await this.pool.addPigeonhole(this.costOf);
    await this.proveByCuts();
  }

  /** For unequal machines at small means, where the levels disagree on the loads by more than coupling mends. */
  async offerCases(): Promise<void> {
    const proof =
      this.costOf && (await this.pool.proveByCases(this.goal, this.costOf, FIRST_CASES * 2 ** (this.round / 2)));
    if (proof) this.raise(proof.bound, proof.certificate);
  }

  private get goal(): Parameters<CutPool["prove"]>[0] {
    const { tolerance, value, cutoff, round } = this;
    // A lower ceiling gives steeper chords, but proves no more than itself.
    return { tolerance, ceilings: value < Infinity ? [value, cutoff] : [], work: LEVEL_WORK * 2 ** round };
  }

  private async proveByCuts(): Promise<void> {
    const proof = await this.pool.prove(this.goal);
    this.costOf = proof.costOf;
    this.raise(proof.bound, proof.certificate);
  }
}
