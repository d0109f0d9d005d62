import type { Placement, PlacementSpec } from "@poi/bounds";
import type { RunOptions, SolveOptions } from "../options.js";

const BEYOND_IDENTICAL = ["cluster", "rules", "copies", "history"] as const;

/** `Options` with at least one of `Key`. */
export type WithOneOf<Options, Key extends keyof Options> = Options &
  { [Each in Key]: Required<Pick<Options, Each>> }[Key];

/** The options of a solve whose plan has format version 2. */
export interface PlacementSettings extends PlacementSpec, RunOptions, Pick<SolveOptions, "onProgress"> {
  /**
   * Default 0.001. With a history and no ε, the plan aims at later windows, and the run ends when it stops gaining.
   */
  readonly epsilon?: number;
  /** A placement to improve on. It is of no use if it breaks a rule. */
  readonly start?: Placement;
}

/** What marks options as those of a placement. An empty list of `rules` will do. */
export type PlacementKey = (typeof BEYOND_IDENTICAL)[number];

export type PlacementOptions = WithOneOf<PlacementSettings, PlacementKey>;

/** Whether the options have a cluster, rules, copies or a history. */
export function isPlacement<Options extends object>(
  options: Options,
): options is Extract<Options, WithOneOf<PlacementSpec, PlacementKey>> {
  return BEYOND_IDENTICAL.some((key) => (options as PlacementSpec)[key] !== undefined);
}
