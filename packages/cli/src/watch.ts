import type { Progress, RunOptions } from "@poi/ptas";
import { EXIT } from "./failure.js";
import type { RunFlags } from "./flags.js";
import { formatBound, formatNumber, formatPercentUp } from "./terminal.js";

/** A run shorter than this shows nothing, so that a quick one does not flicker. */
const QUIET_SECONDS = 0.3;
const REDRAW_SECONDS = 0.1;
/** npm passes on a Ctrl-C that the terminal has already sent, so one press can arrive twice. */
const ECHO_MILLISECONDS = 500;
const CLEAR_LINE = "\r\x1b[K";

export type WatchedOptions = Required<Pick<RunOptions, "timeLimitSeconds" | "backend" | "signal">> & {
  readonly onProgress: (progress: Progress) => void;
};

/** Runs `work` with a signal that Ctrl-C aborts. Another press ends the process at once. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstPress = Infinity;
  const onPress = (): void => {
    if (performance.now() - firstPress > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    firstPress = Math.min(firstPress, performance.now());
    controller.abort();
  };
  process.on("SIGINT", onPress);
  try {
    return await work(controller.signal);
  } finally {
    // After a press the listener stays, so that its echo cannot end the process while the plan is written.
    if (!controller.signal.aborted) process.off("SIGINT", onPress);
  }
}

function progressLine({ seconds, gap, expectedMaxLoad, lowerBound, stage }: Progress): string {
  const figures = `plan ${formatNumber(expectedMaxLoad)}  bound ${formatBound(lowerBound)}`;
  const line = `${seconds.toFixed(1)} s  gap ${formatPercentUp(gap)}  ${figures}  ${stage}`;
  const hinted = `${line}  (Ctrl-C keeps it)`;
  const width = (process.stderr.columns || 80) - 1;
  return hinted.length <= width ? hinted : line.slice(0, width);
}

/** Runs a solve that shows its progress on a terminal, and that Ctrl-C ends with its best plan. */
export async function watchRun<T>(
  { timeLimit, backend }: RunFlags,
  run: (options: WatchedOptions) => Promise<T>,
): Promise<{ result: T; history: Progress[] }> {
  const history: Progress[] = [];
  let drawnAt: number | undefined;
  const onProgress = (progress: Progress): void => {
    // Of a stretch with no change, its two ends say all.
    const flat = history.length >= 2 && history.slice(-2).every(({ gap }) => gap === progress.gap);
    history[history.length - Number(flat)] = progress;
    if (progress.seconds < (drawnAt === undefined ? QUIET_SECONDS : drawnAt + REDRAW_SECONDS)) return;
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    process.stderr.write(CLEAR_LINE + progressLine(progress));
    drawnAt = progress.seconds;
  };
  try {
    const result = await interruptibly((signal) => run({ timeLimitSeconds: timeLimit, backend, signal, onProgress }));
    return { result, history };
  } finally {
    if (drawnAt !== undefined) process.stderr.write(CLEAR_LINE);
  }
}
