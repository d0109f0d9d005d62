// Runs a task on each of a command's problems, under one time limit.
import { type Arrangement, arrange } from "@poi/io";
import type { Progress } from "@poi/ptas";
import type { RunFlags } from "../flags.js";
import type { Input } from "../problems.js";
import { formatBound, formatNumber, formatPercentUp } from "../terminal.js";
import { withSolver } from "./solver.js";
import { type ResultOf, type Settings, type TaskName, type Work, runTask } from "./tasks.js";
import { watching } from "./watch.js";

export interface Finished<Result> extends Arrangement {
  readonly result: Result;
}

export interface Run<Result> {
  /** One for each problem. */
  readonly finished: readonly Finished<Result>[];
  /** How the gap closed, if there is only one problem. */
  readonly history?: readonly Progress[];
}

function progressLine({ gap, expectedMaxLoad, lowerBound, stage }: Progress): string {
  return `gap ${formatPercentUp(gap)}  plan ${formatNumber(expectedMaxLoad)}  bound ${formatBound(lowerBound)}  ${stage}`;
}

async function runAlone<Name extends TaskName>(work: Work<Name>, flags: RunFlags): Promise<Run<ResultOf<Name>>> {
  const arrangement = arrange(work.problems[0]);
  const history: Progress[] = [];
  const result = await watching((signal, show) => {
    const onProgress = (progress: Progress): void => {
      // Of a stretch with no change, its two ends say all.
      const flat = history.length >= 2 && history.slice(-2).every(({ gap }) => gap === progress.gap);
      history[history.length - Number(flat)] = progress;
      show(() => progressLine(progress));
    };
    return withSolver(flags.backend, work.problems, signal, (backend) =>
      runTask(work, 0, { backend, signal, onProgress, timeLimitSeconds: flags.timeLimit }, arrangement),
    );
  });
  return { finished: [{ ...arrangement, result }], history };
}

export async function runProblems<Name extends TaskName>(
  task: Name,
  { problems, each, paths }: Input,
  flags: RunFlags & Pick<Settings, "epsilon">,
  settings: Settings = {},
): Promise<Run<ResultOf<Name>>> {
  const work = { task, problems, paths, settings: { ...settings, epsilon: flags.epsilon } };
  if (each === undefined) return runAlone(work, flags);
  const { runGroups } = await import("./groups.js");
  const results = await watching((signal, show) => runGroups(work, flags, signal, show));
  return { finished: results.map((result, index) => ({ ...arrange(problems[index]), result })) };
}
