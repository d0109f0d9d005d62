// Runs a library function on each of a command's problems, under one time limit.
import { type Arrangement, type OrderedSpec, type StatedProblem, arrange } from "@poi/io";
import { type Progress, runEach } from "@poi/ptas";
import type { RunFlags } from "./flags.js";
import { explained } from "./input.js";
import type { Input } from "./problems.js";
import { type WatchedOptions, watchRun } from "./watch.js";

export interface Finished<Result> extends Arrangement {
  readonly result: Result;
}

/** `run` gets a problem in the canonical order, with the options that steer it. */
export async function runProblems<Result>(
  { problems, each, paths }: Input,
  flags: RunFlags & { readonly epsilon: number },
  run: (
    options: OrderedSpec & Partial<WatchedOptions>,
    arrangement: Arrangement,
    problem: StatedProblem,
  ) => Promise<Result>,
): Promise<{ finished: Finished<Result>[]; history: Progress[] }> {
  const { epsilon } = flags;
  const groups = problems.map((problem) => ({ name: problem.name, epsilon, problem }));
  const runOne = async ({ problem, ...options }: (typeof groups)[number]): Promise<Finished<Result>> => {
    const arrangement = arrange(problem);
    try {
      return { ...arrangement, result: await run({ ...arrangement.spec, ...options }, arrangement, problem) };
    } catch (error) {
      throw explained(arrangement.located(error), paths);
    }
  };
  const { result, history } = await watchRun(flags, async ({ backend, ...steering }) =>
    each === undefined
      ? [await runOne({ ...groups[0], ...{ backend }, ...steering })]
      : runEach(
          runOne,
          groups.map((group) => ({ ...group, backend })),
          steering,
        ),
  );
  return { finished: result, history };
}
