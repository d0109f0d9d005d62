/** Multipliers that turn the cuts into a bound on G_t = −log P(max ≤ t). */
export interface Multipliers {
  readonly threshold: number;
  /** One for each cut, none negative. */
  readonly weights: readonly number[];
  /** The price of a unit of load. */
  readonly slope: number;
}

/** All the jobs of some classes. A machine pays the penalty for each two of them that it holds. */
export interface OddSet {
  /** Positions in the certificate's `sizes`, ascending. */
  readonly classes: readonly number[];
  readonly penalty: number;
}

/** Multipliers that bound all the thresholds at once, for the plans whose expected maximum is at most `ceiling`. */
export interface Coupling extends Omit<Multipliers, "threshold"> {
  readonly ceiling: number;
}

/** Bound 3. Any values give a true bound; good ones give a tight one. */
export interface PriceCertificate {
  readonly kind: "prices";
  /** The grid step, in units of rate. */
  readonly step: number;
  /** Size classes in whole steps, ascending. A job is in the largest class that does not exceed it, if any. */
  readonly sizes: readonly number[];
  /** `cuts[c][k]` is the price of a job of class k in cut c. */
  readonly cuts: readonly (readonly number[])[];
  /** `oddSets[c]` belong to cut c. */
  readonly oddSets?: readonly (readonly OddSet[])[];
  /** By ascending threshold. Empty for the deterministic objective. */
  readonly multipliers: readonly Multipliers[];
  /** Only the expected maximum uses it. */
  readonly coupling?: Coupling;
}

/** An exhaustive search found no plan below `cutoff`. Checking it repeats the search. */
export interface SearchCertificate {
  readonly kind: "search";
  readonly cutoff: number;
}

/** What a lower bound rests on. `theorem` is the paper's Theorem 1, which no computation can check. */
export type Certificate =
  | { readonly kind: "water-filling" }
  | { readonly kind: "pigeonhole" }
  | PriceCertificate
  | SearchCertificate
  | { readonly kind: "theorem" };

/** Whether a part of a certificate, which may come from anywhere, is a list of such numbers. */
export function isListOf(list: unknown, accepts: (value: number, index: number) => boolean): boolean {
  // `every` would skip the holes of a sparse array.
  return Array.isArray(list) && list.findIndex((value, i) => typeof value !== "number" || !accepts(value, i)) < 0;
}
