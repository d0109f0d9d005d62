import { InputError, type RunOptions, type SolveOptions } from "@poi/ptas";

const SLICE_MILLISECONDS = 40;

/** One time limit and signal, shared by several solves and the work between them. It ends work but never steers it. */
export class Deadline {
  /** Called many times a second while work goes on. */
  onPause = (): void => undefined;
  private readonly end: number;
  private lastYield = performance.now();

  constructor(private readonly options: RunOptions) {
    const { timeLimitSeconds = 60 } = options;
    if (!(timeLimitSeconds >= 0)) throw new InputError(`The time limit must not be negative, got ${timeLimitSeconds}`);
    this.end = performance.now() + 1000 * timeLimitSeconds;
  }

  /** Why work must end, if it must. */
  get reason(): "interrupted" | "time-limit" | undefined {
    if (this.options.signal?.aborted) return "interrupted";
    return performance.now() >= this.end ? "time-limit" : undefined;
  }

  /** Call every few milliseconds of work. Lets the event loop run, so that a signal can arrive. */
  async isOver(): Promise<boolean> {
    if (performance.now() - this.lastYield >= SLICE_MILLISECONDS) {
      this.onPause();
      await new Promise((resolve) => setTimeout(resolve, 0));
      this.lastYield = performance.now();
    }
    return this.reason !== undefined;
  }

  /** Options for a run of at most `rounds` rounds, within `share` of the time that is left. */
  run(rounds: number, share = 1): RunOptions & Pick<SolveOptions, "onProgress"> {
    const { backend, signal, maxRounds = Infinity } = this.options;
    const budget = Math.min(rounds, maxRounds);
    // With no time left a run still makes its first plan.
    const timeLimitSeconds = Math.max(1e-3, (share * (this.end - performance.now())) / 1000);
    const onProgress = this.onPause;
    return { backend, signal, timeLimitSeconds, onProgress, maxRounds: budget === Infinity ? undefined : budget };
  }
}
