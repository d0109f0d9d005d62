// A certificate never depends on the order of the jobs: a plan is solved in one order and saved in another.
import type { Certificate, SearchCertificate } from "../certificate.js";
import type { RowName } from "./constraint.js";
import type { WindowsCertificate } from "./history-bound.js";

/** With the rules dropped, machines of one capacity are identical, and any bound for those holds. */
export interface IdenticalCertificate {
  readonly kind: "identical";
  readonly certificate: Exclude<Certificate, { kind: "theorem" }>;
}

/** The price of using a row of a rule, and likewise its twins on the other machines of that kind. */
export interface Penalty extends RowName {
  /** The rule's position in the plan's rules; −1 for slots. */
  readonly rule: number;
  readonly price: number;
}

/** Bound 4: what a unit of load costs on each kind of machine. The jobs cannot pay less than at their cheapest. */
export interface MachinePrices {
  readonly kind: "machine-prices";
  readonly prices: readonly number[];
  /** Rules whose groups each pay for their cheapest placement within the cap. A job counts in the first that has it. */
  readonly matched: readonly number[];
  readonly penalties: readonly Penalty[];
}

/** Bound 2: the machines, largest first, in runs of `counts[i]` at `prices[i]`, which descend. The rest are free. */
export interface PigeonholePrices {
  readonly kind: "pigeonhole";
  readonly counts: readonly number[];
  readonly prices: readonly number[];
}

/** Prices of pieces by their rounded size. A piece pays that of the largest size that it reaches, or else nothing. */
export interface Tariff {
  /** The kinds of machine that may collect them. A job falls under the first tariff that has all the kinds it may use. */
  readonly kinds: readonly number[];
  /** Ascending, in steps. */
  readonly sizes: readonly number[];
  readonly prices: readonly number[];
}

/** Bound 3: what each piece pays, where a piece is a whole job or one of its copies. */
export interface JobPrices {
  readonly kind: "job-prices";
  /** Sizes are rounded down to multiples of this load. */
  readonly step: number;
  /** The grid reaches this load ÷ capacity. */
  readonly peak: number;
  /** Whether the cut aims only to show that some machine reaches the peak. It can then rule out numbers of copies. */
  readonly isCapped: boolean;
  readonly tariffs: readonly Tariff[];
  readonly copyPrice: number;
}

/** Prices that give one inequality on the loads of every plan. `total` is the one that says nothing but their sum. */
export type CutPrices = { readonly kind: "total" } | JobPrices | MachinePrices | PigeonholePrices;

/** A cut by its position, its weight, and the price of a unit of load. They bound one convex cost of the loads. */
export type CutChoice = readonly [cut: number, weight: number, slope: number];

/** Any values give a true bound; good ones give a tight one. Only the Poisson objective uses them. */
export interface Levels {
  /** Ascending from above 0, in load ÷ capacity. `choices[i]` bounds the chance that the peak reaches `levels[i]`. */
  readonly levels: readonly number[];
  readonly choices: readonly CutChoice[];
  /** Bounds all the levels at once, for the plans whose value is at most `ceiling`. */
  readonly coupling?: { readonly ceiling: number; readonly choice: CutChoice };
}

export interface CutCertificate extends Levels {
  readonly kind: "cuts";
  readonly cuts: readonly CutPrices[];
}

/** The plans, divided by Σ_j share_j·μ_j. In each case its two ends are two more cuts, after the others. */
export interface CaseCertificate {
  readonly kind: "cases";
  readonly cuts: readonly CutPrices[];
  /** From 0 to 1, for each kind of machine. */
  readonly shares: readonly number[];
  /** Case i runs from `splits[i − 1]` to `splits[i]`. The first and the last have an open end. */
  readonly splits: readonly number[];
  readonly cases: readonly Levels[];
}

/** What the lower bound of a version 2 plan rests on. `even-split` is the total rate over the total capacity. */
export type PlacementCertificate =
  | { readonly kind: "even-split" }
  | IdenticalCertificate
  | CutCertificate
  | CaseCertificate
  | WindowsCertificate
  | SearchCertificate;
