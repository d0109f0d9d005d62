// One time limit and signal, shared by several solves and the work between them.
import { Clock } from "@poi/placement";
import { InputError, type RunOptions, type SolveOptions } from "@poi/ptas";

export class Budget {
  readonly clock: Clock;

  constructor(private readonly options: RunOptions) {
    const { timeLimitSeconds = 60, signal, pace } = options;
    if (!(timeLimitSeconds >= 0)) throw new InputError(`The time limit must not be negative, got ${timeLimitSeconds}`);
    this.clock = new Clock(timeLimitSeconds, signal, undefined, pace);
  }

  /** Options for a run of at most `rounds` rounds, within `share` of the time that is left. */
  run(rounds: number, share = 1): RunOptions & Pick<SolveOptions, "onProgress"> {
    const { backend, signal, pace, maxRounds = Infinity } = this.options;
    const most = Math.min(rounds, maxRounds);
    // With no time left a run still makes its first plan.
    const timeLimitSeconds = Math.max(1e-3, share * this.clock.secondsLeft);
    const onProgress = this.clock.onYield;
    return { backend, signal, pace, timeLimitSeconds, onProgress, maxRounds: most === Infinity ? undefined : most };
  }
}
