import type { Step } from "../step.js";

/** A way to draw steps at random. It need know no cost and no rule: the annealer asks them. */
export interface Neighbourhood {
  /** The most changes in one of its steps. */
  readonly mostChanges: number;
  /** Fills an empty step. False if the draw came to nothing. */
  propose(step: Step): boolean;
  /** Called just before the layout takes the step that was last proposed. */
  record?(step: Step): void;
}
