// What a report sets beside a plan: other placements of the same jobs and, with a history, all of them replayed.
import { copyCounts, machineLoads, visitCopies, type Timeline } from "@poi/bounds";
import type { History, Machine, Placement, PlacementSpec } from "@poi/bounds";
import { greedyPlacement, twoStepPlacement } from "@poi/placement";
import { isPlacement, lpt, NoPlanError, placementProblemOf, solve } from "@poi/ptas";
import { firstBreakOf } from "./compare.js";
import { timelineOf } from "./history/timeline.js";

/** Another way to place a plan's jobs. */
export interface Rival {
  readonly label: string;
  /** The mean load of each machine. */
  readonly loads: ArrayLike<number>;
  /** Needed to replay a history on it. */
  readonly placement?: Placement;
  /** Given if its machines are not the plan's. */
  readonly capacities?: Float64Array;
  readonly breaksRules?: boolean;
}

/** A plan with its jobs, as a plan's file holds them. One that has `moves` was rebalanced. */
interface PlanWithJobs extends PlacementSpec, Placement {
  readonly rates: ArrayLike<number>;
  readonly machines: number;
  readonly moves?: readonly unknown[];
}

/** What the plan was made from, with the jobs in the plan's order. The machines include the drained ones. */
interface Origin {
  readonly machines: number;
  readonly cluster?: readonly Machine[];
  readonly current?: Placement;
  readonly drain?: readonly number[];
  readonly history?: History;
  readonly times?: ArrayLike<number>;
}

/** Enough to level the means; the proof that would take longer is not needed. */
const MEANS_ONLY_RUN = { maxRounds: 1, timeLimitSeconds: 10 };

/** New jobs count where the plan puts them. */
function beforeMoves({ rates, assignment }: PlanWithJobs, current: Placement, origin: Origin): Rival {
  const drained = new Set(origin.drain);
  const kept = new Int32Array(origin.machines).map((_, machine) => machine).filter((machine) => !drained.has(machine));
  const placement = {
    ...current,
    assignment: current.assignment.map((machine, job) => (machine < 0 ? kept[assignment[job]] : machine)),
  };
  const loads = new Float64Array(origin.machines);
  const copies = copyCounts(placement);
  visitCopies(placement, (job, machine) => (loads[machine] += rates[job] / copies[job]));
  const capacities = loads.map((_, machine) => origin.cluster?.[machine].capacity ?? 1);
  return { label: "Before the moves", loads, placement, capacities };
}

/** What a user would do without poi, or without the history. */
async function usualRivals(plan: PlanWithJobs): Promise<Rival[]> {
  const { rates, names, machines, cluster, slots, rules, copies, objective } = plan;
  if (objective !== "history" && !isPlacement({ cluster, rules, copies })) {
    return [{ label: "LPT", loads: machineLoads(rates, lpt({ rates, machines, slots }), machines) }];
  }
  const means = {
    rates,
    names,
    machines,
    cluster,
    slots,
    rules: rules ?? [],
    copies,
    objective: "deterministic",
  } as const;
  const problem = placementProblemOf(means);
  const rival = (label: string, placement: Placement): Rival[] => [
    {
      label,
      placement,
      loads: problem.loadsOf(placement),
      breaksRules: firstBreakOf(problem, placement) !== undefined,
    },
  ];
  if (objective !== "history") {
    if (copies !== undefined) return rival("Copy, then pack", twoStepPlacement(problem));
    return rival("Greedy", await greedyPlacement(problem));
  }
  try {
    return rival("From the means alone", await solve({ ...means, ...MEANS_ONLY_RUN }));
  } catch (error) {
    if (error instanceof NoPlanError) return [];
    throw error;
  }
}

/**
 * The `baselines` and the `timeline` of a report. Unless `rivals` are given, the baseline is the placement before the
 * moves, the plan from a history's means alone, or the usual greedy rule.
 */
export async function setBeside(
  plan: PlanWithJobs,
  origin: Origin = plan,
  rivals?: readonly Rival[],
): Promise<{ baselines: readonly Rival[]; timeline?: Timeline }> {
  const { current, history, times } = origin;
  const baselines = rivals ?? (plan.moves && current ? [beforeMoves(plan, current, origin)] : await usualRivals(plan));
  if (!history) return { baselines };
  const replayed = baselines.flatMap(({ placement, ...rest }) => (placement ? { ...rest, placement } : []));
  return { baselines, timeline: timelineOf({ ...plan, history }, plan, { times, baselines: replayed }) };
}
