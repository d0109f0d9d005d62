// What @poi/planning finds out about a plan and @poi/report draws. Both import this package, and neither the other.

export interface RuleCost {
  /** A position in the rules, or −1 for the slots. */
  readonly rule: number;
  /** Such as `spread "partition"`. */
  readonly title: string;
  /** What this rule adds to the others. */
  readonly cost: number;
  /** If it costs more than ε: where it binds, such as `zone "a" has too few machines`. */
  readonly hint?: string | undefined;
}

/** A cost of 0.32 says that every plan that keeps the rules is at least 32% above one that was found without them. */
export interface RuleCosts {
  readonly all: number;
  /** Those that there was time for, costliest first. Two rules that ask the same cost nothing one by one. */
  readonly each: readonly RuleCost[];
}

/** What a placement would have met in each window of a history. Every load is over its machine's capacity. */
export interface Timeline {
  readonly windows: number;
  /** When each window begins, in milliseconds since 1970. Absent if the windows are only numbered. */
  readonly times?: ArrayLike<number>;
  /** Machine j's load in window w is `loads[j * windows + w]`. */
  readonly loads: Float64Array;
  /** The busiest machine's load in each window. Their mean is the placement's value. */
  readonly peaks: Float64Array;
  /** The same for other placements, such as the one from the means alone or the current one. */
  readonly baselines: readonly { readonly label: string; readonly peaks: Float64Array }[];
}
