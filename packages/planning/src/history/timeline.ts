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
  /** Placements on the same machines. They need not keep the rules. */
  readonly baselines?: readonly { readonly label: string; readonly placement: Placement }[];
}

/** Replays a history on a placement. @throws SpecError if the spec or a placement is malformed. */
export function timelineOf(
  spec: PlacementSpec & { readonly history: History },
  placement: Placement,
  { times, baselines = [] }: TimelineOptions = {},
): Timeline {
  const problem = new PlacementProblem(spec);
  const { windows } = spec.history;
  const replayed = (each: Placement): Pick<Timeline, "loads" | "peaks"> => {
    problem.breaksOf(each, 1);
    return machineHistory(spec.history, each, problem.capacities);
  };
  return {
    windows,
    ...(times && { times }),
    ...replayed(placement),
    baselines: baselines.map(({ label, placement: other }) => ({ label, peaks: replayed(other).peaks })),
  };
}
