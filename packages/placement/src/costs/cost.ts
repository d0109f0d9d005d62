import type { Step } from "../step.js";

/** What annealing lowers. A cost is made from a layout as it stands, and then follows the steps that it is told of. */
export interface Cost {
  /** Never below 0, so there is nothing to gain at 0. */
  readonly total: number;
  /** What the step would add. */
  riseOf(step: Step): number;
  /** Called just before the layout takes the step that was last valued. */
  record(step: Step): void;
}
