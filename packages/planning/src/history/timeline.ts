import {
  machineHistory,
  PlacementProblem,
  type History,
  type Placement,
  type PlacementSpec,
  type Timeline,
} from "@poi/bounds";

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
