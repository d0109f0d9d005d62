// The terminal's side of a run: its line of progress, and Ctrl-C.
import { EXIT } from "../failure.js";

/** A run shorter than this shows nothing, so that a quick one does not flicker. */
const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
/** npm passes on a Ctrl-C that the terminal has already sent, so one press can arrive twice. */
const ECHO_MILLISECONDS = 500;
const CLEAR_LINE = "\r\x1b[K";

/** Says how to make the line of progress, from now on. */
export type Show = (line: () => string) => void;

let interruption: AbortSignal | undefined;

/** From the first call on, Ctrl-C aborts this signal, so that what is in hand gets written. Another press ends all. */
export function interruptionSignal(): AbortSignal {
  if (interruption) return interruption;
  const controller = new AbortController();
  let firstPress = Infinity;
  process.on("SIGINT", () => {
    if (performance.now() - firstPress > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    firstPress = Math.min(firstPress, performance.now());
    controller.abort();
  });
  return (interruption = controller.signal);
}

function fitted(line: string): string {
  const hinted = `${line}  (Ctrl-C keeps it)`;
  const width = (process.stderr.columns || 80) - 1;
  return hinted.length <= width ? hinted : line.slice(0, width);
}

/** Runs work that shows its progress on a terminal, and that Ctrl-C ends with its best plan. */
export async function watching<T>(work: (signal: AbortSignal, show: Show) => Promise<T>): Promise<T> {
  const started = performance.now();
  let line: (() => string) | undefined;
  let isDrawn = false as boolean;
  const draw = (): void => {
    const milliseconds = performance.now() - started;
    if (!line || milliseconds < QUIET_MILLISECONDS) return;
    process.stderr.write(CLEAR_LINE + fitted(`${(milliseconds / 1000).toFixed(1)} s  ${line()}`));
    isDrawn = true;
  };
  const isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  const timer = isLive ? setInterval(draw, REDRAW_MILLISECONDS) : undefined;
  try {
    return await work(interruptionSignal(), (next) => (line = next));
  } finally {
    clearInterval(timer);
    if (isDrawn) process.stderr.write(CLEAR_LINE);
  }
}
