// The library calls that the commands make for one problem. They go by name, so that another thread can be told which.
import { type OrderedSpec, type StatedProblem, arrange } from "@poi/io";
import type { ComparePlacementOptions, RebalanceOptions } from "@poi/planning";
import { type PlacementOptions, type RunOptions, type SolveOptions, solve } from "@poi/ptas";
import { type Paths, explained } from "../input.js";

/** What a command asks for, beside the problem. It is plain data. */
export type Settings = Pick<SolveOptions, "epsilon" | "method" | "delta" | "forceCase"> &
  Pick<RebalanceOptions, "maxMoves">;

export type Steering = RunOptions & Pick<SolveOptions, "onProgress">;

type Options = OrderedSpec & Settings & Steering;

const planning = (): Promise<typeof import("@poi/planning")> => import("@poi/planning");

/** Each function takes problems of either version and tells them apart itself. A cast only picks an overload. */
const TASKS = {
  solve: (options: Options) => solve(options as SolveOptions),
  rebalance: async (options: Options) => (await planning()).rebalance(options as RebalanceOptions),
  evaluate: async ({ current = new Int32Array(), currentCopies, ...options }: Options) =>
    (await planning()).evaluate({ ...(options as PlacementOptions), assignment: current, extraCopies: currentCopies }),
  // The plan is the one that `solve` gives, while the common rules take the rows as they come.
  async compare(options: Options, { names }: StatedProblem, order: Int32Array) {
    const named = { ...options, names: Array.from(order, (job) => names[job]), turns: order };
    return (await planning()).compare(named as ComparePlacementOptions);
  },
};

export type TaskName = keyof typeof TASKS;
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** All that a thread needs to work on a command's problems. */
export interface Work<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly settings: Settings;
  readonly problems: readonly StatedProblem[];
  readonly paths: Paths;
}

/** The result speaks of the jobs in the canonical order. An error names its file and row. */
export async function runTask<Name extends TaskName>(
  { task, settings, problems, paths }: Work<Name>,
  index: number,
  steering: Steering,
  { spec, order, located } = arrange(problems[index]),
): Promise<ResultOf<Name>> {
  try {
    return (await TASKS[task]({ ...spec, ...settings, ...steering }, problems[index], order)) as ResultOf<Name>;
  } catch (error) {
    throw explained(located(error), paths);
  }
}
