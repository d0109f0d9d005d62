import type { Random } from "../random.js";
import type { Step } from "../step.js";

/** A way to draw steps at random. It need know no cost and no rule: the annealer asks them. */
export interface Neighbourhood {
  /** The most changes in one of its steps. */
  readonly mostChanges: number;
  /** Fills an empty step. False if the draw came to nothing. */
  propose(step: Step): boolean;
  /** Called just before the layout takes the step that was last proposed, by this neighbourhood or another. */
  record?(step: Step): void;
}

/** Draws from the second with this chance, and otherwise from the first. Both hear of every step. */
export function either(first: Neighbourhood, second: Neighbourhood, chance: number, random: Random): Neighbourhood {
  return {
    mostChanges: Math.max(first.mostChanges, second.mostChanges),
    propose: (step) => (random.next() < chance ? second : first).propose(step),
    record(step) {
      first.record?.(step);
      second.record?.(step);
    },
  };
}
