import { machineHistory, PlacementProblem, type History, type Placement, type PlacementSpec } from "@poi/bounds";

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

export interface TimelineOptions {
  readonly times?: ArrayLike<number>;
  /** They need not keep the rules. One on other machines brings their capacities. */
  readonly baselines?: readonly {
    readonly label: string;
    readonly placement: Placement;
    readonly capacities?: Float64Array;
  }[];
}

/** Replays a history on a placement. @throws SpecError if the spec or the placement is malformed. */
export function timelineOf(
  spec: PlacementSpec & { readonly history: History },
  placement: Placement,
  { times, baselines = [] }: TimelineOptions = {},
): Timeline {
  const problem = new PlacementProblem(spec);
  const { windows } = spec.history;
  problem.breaksOf(placement, 1);
  return {
    windows,
    ...(times && { times }),
    ...machineHistory(spec.history, placement, problem.capacities),
    baselines: baselines.map(({ label, placement: other, capacities = problem.capacities }) => ({
      label,
      peaks: machineHistory(spec.history, other, capacities).peaks,
    })),
  };
}
