import type { AnyPlanFile, StatedProblem } from "@poi/io";
import type { Rival, RuleCosts } from "@poi/planning";
import type { Progress } from "@poi/ptas";
import type { PlanReport } from "@poi/report";

/** It has a name if it is a group's. */
export type NamedPlan = AnyPlanFile & { readonly name?: string };

/** One problem's plan, and what `--report` sets beside it. */
export interface Answer extends Pick<PlanReport, "verification"> {
  readonly plan: NamedPlan;
  /** What it was made from. */
  readonly problem?: StatedProblem;
  /** In place of the usual baseline. */
  readonly rivals?: () => Rival[];
}

/** What a command has to show. The functions are called only if their result is wanted. */
export interface Outcome {
  /** One, or one for each group. */
  readonly answers: readonly Answer[];
  /** The columns that formed the groups. */
  readonly each?: string;
  readonly summary: (ruleCosts?: RuleCosts) => string[] | Promise<string[]>;
  readonly ruleCosts?: () => Promise<RuleCosts | undefined>;
  /** What `--json` prints, if not the plan. */
  readonly json?: object;
  /** The rest is for `--report`. */
  readonly title: string;
  readonly history?: readonly Progress[];
}
