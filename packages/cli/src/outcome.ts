import type { Verification } from "@poi/bounds";
import type { PlanFile } from "@poi/io";
import type { Progress } from "@poi/ptas";

/** What a command has to show. The functions are called only if their result is wanted. */
export interface Outcome {
  readonly plan: PlanFile;
  readonly summary: () => string[];
  /** What `--json` prints, if not the plan. */
  readonly json?: object;
  /** The rest is for `--report`. */
  readonly title?: string;
  readonly baselines?: () => { readonly label: string; readonly loads: ArrayLike<number> }[];
  readonly history?: readonly Progress[];
  readonly verification?: Verification;
}
