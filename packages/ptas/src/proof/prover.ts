// The proving side of a run with a cluster or rules. It finds certificates, and only `@poi/bounds` values them.
import type { Placement, PlacementCertificate, PlacementProblem } from "@poi/bounds";
import type { Backend, BackendName } from "@poi/solver-adapters";

/** The best plan so far. It keeps every rule. */
export interface Incumbent {
  readonly placement: Placement;
  readonly loads: Float64Array;
  readonly value: number;
}

/** What the prover needs of a clock. `pause` throws when the run must end. */
export interface Timer {
  pause(): Promise<void>;
  readonly secondsLeft: number;
}

export interface Turn {
  /** From 0. Each round may work about twice as long as the last. */
  readonly round: number;
  /** The turn ends once `best` is proved within 1+ε. */
  readonly epsilon: number;
  readonly best?: Incumbent;
  /** With no plan yet, the attempt that broke the least. A conflict is looked for near its breaks. */
  readonly closest?: Placement;
}

export class PlacementProver {
  bound = 0;
  certificate: PlacementCertificate = { kind: "even-split" };
  /** The best loads for jobs that could be split at will, once they are known. */
  targetLoads?: Float64Array;

  constructor(
    protected readonly problem: PlacementProblem,
    protected readonly timer: Timer,
    protected readonly backend: BackendName | Backend = "highs",
  ) {}

  /** The bounds and conflicts that counting finds. The clock does not stop it. @throws ImpossibleError */
  open(): Promise<void> {
    const { totalRate, capacities } = this.problem;
    this.bound = (totalRate / capacities.reduce((sum, capacity) => sum + capacity, 0)) * (1 - 1e-9);
    return Promise.resolve();
  }

  /** Raises the bound. Returns a plan that keeps every rule, if it met one better than `best`. @throws ImpossibleError */
  async work(_turn: Turn): Promise<Placement | undefined> {
    await this.timer.pause();
    return undefined;
  }
}
