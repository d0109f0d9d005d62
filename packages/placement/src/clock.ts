/** Long enough that yielding costs little, short enough that a signal or a click feels immediate. */
const SLICE_MILLISECONDS = 40;

/** Thrown out of a stage when the run must end. The best plan so far stands. */
export class Stopped extends Error {
  constructor(readonly status: "time-limit" | "interrupted") {
    super(status === "time-limit" ? "The time limit was reached" : "The solve was interrupted");
  }
}

/** The only reader of the time. It ends a run but never steers one, so results repeat. */
export class Clock {
  private readonly started = performance.now();
  private lastYield = this.started;

  constructor(
    private readonly limitSeconds: number,
    private readonly signal?: AbortSignal,
    /** Called many times a second while work goes on. */
    public onYield?: () => void,
    /** Awaited after `onYield`. The work waits as long as it likes, while the time runs on. */
    private readonly pace = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 0)),
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, this.limitSeconds - this.seconds);
  }

  /** Why the run must end now, if it must. */
  get ending(): Stopped["status"] | undefined {
    if (this.signal?.aborted) return "interrupted";
    return this.secondsLeft === 0 ? "time-limit" : undefined;
  }

  /** Call every few milliseconds of work. Lets the event loop run when a slice is used up, so a signal can arrive. */
  async isOver(): Promise<boolean> {
    if (performance.now() - this.lastYield >= SLICE_MILLISECONDS) {
      this.onYield?.();
      await this.pace();
      this.lastYield = performance.now();
    }
    return this.ending !== undefined;
  }

  /** As `isOver`, for work that has nothing to tidy up. @throws Stopped */
  async pause(): Promise<void> {
    if (await this.isOver()) throw new Stopped(this.ending ?? "time-limit");
  }
}
