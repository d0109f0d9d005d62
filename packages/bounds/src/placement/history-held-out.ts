/** A shorter history holds none out. */
export const LEAST_WINDOWS_TO_TEST = 24;

/**
 * What a history was worth on its latest windows, to plans that were made from the earlier ones alone. These are
 * measurements, which nothing proves and `verify` does not repeat.
 */
export interface HeldOut {
  /** How many of the latest windows were held out. */
  readonly windows: number;
  /** How far the plan trusts the history, from 0, for the means alone, to 1. */
  readonly trust: number;
  /** The mean peak over the held-out windows, of the plan from the history. With a trust of 0, of the best one tried. */
  readonly peak: number;
  /** The same for the plan from the means alone. */
  readonly meansOnlyPeak: number;
  /** Half the width of a 95% interval for `meansOnlyPeak − peak`, at that level of load. It allows for busy spells. */
  readonly uncertainty: number;
  /** `helps`: the gain is above its uncertainty. `unclear`: there is one, but not so large. `no-gain`: trust is 0. */
  readonly verdict: "helps" | "unclear" | "no-gain";
}
