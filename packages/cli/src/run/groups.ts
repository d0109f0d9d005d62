// Works on groups with every core. Each thread claims the next group that none has begun, and a group's run is the
// same wherever it happens, so a certified plan does not depend on the number of cores.
import { availableParallelism } from "node:os";
import type { MessagePort, Worker } from "node:worker_threads";
import { runEach } from "@poi/ptas";
import type { BackendName } from "@poi/solver-adapters";
import { Failure, failureOf } from "../failure.js";
import type { RunFlags } from "../flags.js";
import { count, formatNumber } from "../terminal.js";
import { withSolver } from "./solver.js";
import { type ResultOf, type TaskName, type Work, runTask } from "./tasks.js";
import { startThread } from "./thread.js";
import type { Show } from "./watch.js";

/** A run that ends sooner is over before a thread could help. */
const ALONE_MILLISECONDS = 80;
/** Each has its own copy of the problems. */
const MOST_THREADS = 8;
/** Ctrl-C finds the groups that have not begun with only their first plans, so none is kept waiting for long. */
const LONGEST_HEAD_START = 1000;

/** What the threads share. Times are in milliseconds, on the clock of `now`. */
export interface Shift {
  readonly work: Work;
  readonly backend: BackendName;
  readonly deadline: number;
  /** How long a group runs before the next begins. The more that end within it, the more evenly they are shared. */
  readonly headStart: number;
  /** In shared memory: 1 for each group that a thread has taken. */
  readonly claims: Int32Array;
}

type Report =
  { readonly group: number; readonly result: unknown } | { readonly failure: Pick<Failure, "message" | "status"> };

/** Each thread's `performance.now()` starts from 0. */
const now = (): number => performance.timeOrigin + performance.now();

/** One thread's share. */
async function workShift(shift: Shift, signal: AbortSignal, report: (report: Report) => void): Promise<void> {
  const { work, deadline, headStart, claims } = shift;
  const groups = work.problems.map(({ name }, group) => ({ name, group, epsilon: work.settings.epsilon }));
  try {
    await withSolver(shift.backend, work.problems, signal, (backend) =>
      runEach(
        async ({ group, name, epsilon, pace, ...steering }) => {
          if (Atomics.exchange(claims, group, 1) === 1) return;
          const turnEnds = now() + headStart;
          const takeTurns = async (): Promise<void> => (now() < turnEnds ? undefined : pace?.());
          report({ group, result: await runTask(work, group, { ...steering, backend, pace: takeTurns }) });
        },
        groups,
        { signal, timeLimitSeconds: Math.max(0, deadline - now()) / 1000 },
      ),
    );
  } catch (error) {
    const { message, status } = failureOf(error);
    report({ failure: { message, status } });
  }
}

/** A further thread's part. Any message interrupts it. */
export async function serveGroups(port: MessagePort, shift: Shift): Promise<void> {
  const controller = new AbortController();
  port.on("message", () => controller.abort());
  await workShift(shift, controller.signal, (report) => port.postMessage(report));
}

/** The result of each of the problems, in their order. */
export async function runGroups<Name extends TaskName>(
  work: Work<Name>,
  { backend, timeLimit }: RunFlags,
  interruption: AbortSignal,
  show: Show,
): Promise<ResultOf<Name>[]> {
  const groups = work.problems.length;
  const threads = Math.min(availableParallelism(), groups, MOST_THREADS);
  const shift: Shift = {
    work,
    backend,
    deadline: now() + 1000 * timeLimit,
    // Half of the time goes to the groups in turn, and the rest to those that are furthest from their ε.
    headStart: Math.min(LONGEST_HEAD_START, (500 * timeLimit * threads) / groups),
    claims: new Int32Array(new SharedArrayBuffer(4 * groups)),
  };
  const results = new Map<number, unknown>();
  const helpers: Worker[] = [];
  const ended = new AbortController();
  const signal = AbortSignal.any([interruption, ended.signal]);
  signal.addEventListener("abort", () => helpers.forEach((helper) => helper.postMessage("stop")));
  show(() => `${formatNumber(results.size)} of ${count(groups, "group")} done`);
  let hiring: NodeJS.Timeout | undefined;

  try {
    await new Promise<void>((resolve, reject) => {
      const take = (report: Report): void => {
        if ("failure" in report) reject(new Failure(report.failure.message, report.failure.status));
        else if (results.set(report.group, report.result).size === groups) resolve();
      };
      hiring = setTimeout(() => {
        const unclaimed = signal.aborted ? 0 : shift.claims.filter((claim) => claim === 0).length;
        while (helpers.length < Math.min(threads - 1, unclaimed)) {
          helpers.push(startThread({ role: "groups", shift }).on("message", take).on("error", reject));
        }
      }, ALONE_MILLISECONDS);
      void workShift(shift, signal, take);
    });
    return work.problems.map((_, group) => results.get(group) as ResultOf<Name>);
  } finally {
    clearTimeout(hiring);
    ended.abort();
    for (const helper of helpers) void helper.terminate();
  }
}
