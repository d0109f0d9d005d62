import type { AnyPlanFile } from "@poi/io";
import type { Progress } from "@poi/ptas";
import type { Baseline, PlanReport } from "@poi/report";

/** It has a name if it is a group's. */
export type NamedPlan = AnyPlanFile & { readonly name?: string };

/** One problem's plan, and what `--report` sets beside it. */
export interface Answer extends Pick<PlanReport, "verification" | "ruleCosts" | "timeline"> {
  readonly plan: NamedPlan;
  readonly baselines?: () => Baseline[];
}

/** What a command has to show. The functions are called only if their result is wanted. */
export interface Outcome {
  /** One, or one for each group. */
  readonly answers: readonly Answer[];
  /** The columns that formed the groups. */
  readonly each?: string;
  readonly summary: () => string[];
  /** What `--json` prints, if not the plan. */
  readonly json?: object;
  /** The rest is for `--report`. */
  readonly title: string;
  readonly history?: readonly Progress[];
}
