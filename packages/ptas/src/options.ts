import type { Objective } from "@poi/bounds";
import type { Backend, BackendName } from "@poi/solver-adapters";

export interface Progress {
  readonly seconds: number;
  readonly stage: "greedy" | "levelling" | "prices" | "search" | "paper";
  readonly expectedMaxLoad: number;
  readonly lowerBound: number;
  readonly gap: number;
  /** The value of LPT's plan, if the solve began with it. */
  readonly lptValue?: number;
}

/** The jobs and machines. */
export interface Instance {
  readonly rates: ArrayLike<number>;
  readonly machines: number;
  /** The most jobs that a machine may hold. */
  readonly slots?: number;
}

/** How long a run may take, and on what. */
export interface RunOptions {
  /** Default `highs`. It is loaded only if the run needs it. */
  readonly backend?: BackendName | Backend;
  /** Default 60. `Infinity` lifts the limit. */
  readonly timeLimitSeconds?: number;
  /** Ends the run, which still returns its best plan. */
  readonly signal?: AbortSignal;
  /**
   * Ends the default method after this many rounds, at the same point every time. 0 gives the greedy plan with
   * bounds 1 and 2; each round works about twice as long as the last.
   */
  readonly maxRounds?: number;
  /** Awaited many times a second, so that runs can take turns. It must let the event loop run. */
  readonly pace?: () => Promise<void>;
}

export interface SolveOptions extends Instance, RunOptions {
  /** Default 0.001. */
  readonly epsilon?: number;
  /** Default `poisson`. */
  readonly objective?: Objective;
  /** Default `certified`. */
  readonly method?: "certified" | "paper";
  /** For the paper's method: replaces its δ, which voids Theorem 1. */
  readonly delta?: number;
  /** For the paper's method: takes this branch whatever the conditions say, which voids Theorem 1. */
  readonly forceCase?: 1 | 2 | 3 | 4 | 5 | "dp";
  /** Called with the first plan, the last, and many times a second in between. */
  readonly onProgress?: (progress: Progress) => void;
}
