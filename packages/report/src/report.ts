import type { CapacityClaims, Plan } from "@poi/bounds";

/** The best value and the best bound, some time into a solve. */
export interface Sample {
  readonly seconds: number;
  readonly expectedMaxLoad: number;
  readonly lowerBound: number;
  readonly gap: number;
}

/** Another way to place the same jobs. */
export interface Baseline {
  readonly label: string;
  /** The mean load of each machine. */
  readonly loads: ArrayLike<number>;
}

/** A machine is given by its name or by its index. */
interface Move {
  readonly job: string;
  readonly from: number | string;
  readonly to: number | string;
}

/** A plan with its jobs, as `readPlan` of `@poi/io` gives it. Without names, jobs and machines go by their index. */
export interface ReportedPlan extends Plan, CapacityClaims {
  readonly rates: ArrayLike<number>;
  readonly names?: readonly string[] | undefined;
  readonly machineNames?: readonly string[] | undefined;
  readonly moves?: readonly Move[] | undefined;
  /** Where jobs that had no machine went. */
  readonly placed?: readonly Omit<Move, "from">[] | undefined;
}

type CheckStatus = "verified" | "false" | "unchecked";

/** What `verify` of `@poi/bounds` found. */
export interface Verification {
  readonly status: CheckStatus;
  readonly checks: readonly { readonly claim: string; readonly status: CheckStatus; readonly detail: string }[];
}

/** A plan, and whatever else is known of it. Each optional part adds to the page. */
export interface Report {
  readonly plan: ReportedPlan;
  /** What the plan is of, such as the input file's name. */
  readonly title?: string | undefined;
  readonly baselines?: readonly Baseline[] | undefined;
  /** In order of time. */
  readonly history?: readonly Sample[] | undefined;
  readonly verification?: Verification | undefined;
}
