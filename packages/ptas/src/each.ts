// Many problems under one time limit. Their runs take turns, and each does exactly the work that it would do alone. So
// the clock decides only when a run goes on, and a certified plan depends on neither the timing nor the other groups.
import type { PlacementPlan } from "@poi/bounds";
import { Clock } from "@poi/placement";
import { checkRunOptions } from "./limits.js";
import type { Progress, RunOptions, SolveOptions } from "./options.js";
import type { PlacementOptions } from "./placed/options.js";
import { solve, type SolvedPlan } from "./solve.js";

/** What the groups share. */
export interface EachOptions extends Pick<RunOptions, "timeLimitSeconds" | "signal"> {
  /** Called with a group's progress and its position. The seconds count from the start of the first group. */
  readonly onProgress?: (progress: Progress, group: number) => void;
}

/** The options that put a run under the shared clock. */
type Steering = Pick<SolveOptions, keyof EachOptions | "pace">;

/** One group's own options. Its `name`, or else its position, is put before the message of an error. */
export type Group<Options> = Options extends unknown
  ? Omit<Options, keyof Steering> & { readonly name?: string }
  : never;

/** Keeps the share of a group with no plan, or with a hopeless gap, from starving the rest. */
const MOST_URGENCY = 10;

interface Turns {
  taken: number;
  /** The group's share of the turns, from 1 up. */
  urgency: number;
  /** Starts or resumes the run. */
  proceed(): void;
}

/**
 * Solves each group as its own problem, and gives the most time to those that are furthest from their ε. Returns the
 * plans in the groups' order. @throws InputError for the first group that is invalid.
 */
export function solveEach(groups: readonly Group<PlacementOptions>[], options?: EachOptions): Promise<PlacementPlan[]>;
export function solveEach(groups: readonly Group<SolveOptions>[], options?: EachOptions): Promise<SolvedPlan[]>;
export function solveEach(groups: readonly object[], options: EachOptions = {}): Promise<unknown[]> {
  return runEach(solve, groups as readonly Group<SolveOptions>[], options);
}

/** As `solveEach`, for any function that takes the options of a run, such as `rebalance` or `compare`. */
export async function runEach<Own extends { readonly name?: string; readonly epsilon?: number }, Result>(
  run: (options: NoInfer<Own> & Steering) => Promise<Result>,
  groups: readonly Own[],
  options: EachOptions = {},
): Promise<Result[]> {
  checkRunOptions(options);
  const clock = new Clock(options.timeLimitSeconds ?? 60, options.signal);
  const failed = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failed.signal]) : failed.signal;
  const results = new Array<Result>(groups.length);
  const waiting = new Set<Turns>();
  let endTurn: () => void;

  const start = async (index: number, turns: Turns): Promise<void> => {
    const { name = String(index), epsilon = 1e-3 } = groups[index];
    const onProgress = (progress: Progress): void => {
      turns.urgency = urgencyOf(progress.gap / epsilon);
      options.onProgress?.({ ...progress, seconds: clock.seconds }, index);
    };
    const pace = (): Promise<void> =>
      new Promise((resolve) => {
        turns.proceed = resolve;
        waiting.add(turns);
        endTurn();
      });
    try {
      results[index] = await run({ ...groups[index], timeLimitSeconds: clock.secondsLeft, signal, onProgress, pace });
    } catch (error) {
      if (error instanceof Error) error.message = `group ${JSON.stringify(name)}: ${error.message}`;
      failed.abort(error);
    }
    endTurn();
  };
  const give = async (turns: Turns): Promise<void> => {
    waiting.delete(turns);
    turns.taken++;
    await new Promise<void>((resolve) => {
      endTurn = resolve;
      turns.proceed();
    });
    await clock.isOver();
  };

  for (let index = 0; index < groups.length && !failed.signal.aborted; index++) {
    const turns: Turns = { taken: 0, urgency: MOST_URGENCY, proceed: () => void start(index, turns) };
    await give(turns);
  }
  while (waiting.size > 0) {
    await give([...waiting].reduce((a, b) => (b.taken / b.urgency < a.taken / a.urgency ? b : a)));
  }
  failed.signal.throwIfAborted();
  return results;
}

/** For a gap of so many ε. */
function urgencyOf(gaps: number): number {
  return gaps < MOST_URGENCY ** 2 ? Math.sqrt(Math.max(1, gaps)) : MOST_URGENCY;
}
