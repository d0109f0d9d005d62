// Algorithm 3 as Algorithm 1 uses it: on the rounded jobs, for one cost after another, against the clock.
import {
  assignJobs,
  type ConfigurationProgram,
  enumerateConfigurations,
  type MachineCost,
  type Schedule,
  solveProgram,
  TooManyConfigurations,
} from "@poi/configip";
import type { Rounding } from "@poi/rounding";
import { tooLarge, USE_DEFAULT_METHOD, type Workspace } from "./workspace.js";

/**
 * A backend blocks the thread, and with it any signal. So a program gets this long at first, and twice as long on each
 * new attempt. Every attempt starts afresh, so the answer does not depend on which one finishes.
 */
const FIRST_ATTEMPT_SECONDS = 1;

export function falseInfeasibility(): Error {
  return new Error("The backend called a feasible configuration program infeasible");
}

/** Loads here are in grid steps. */
export class IlpScheduling {
  readonly program: ConfigurationProgram;

  /** `maxLoad` defaults to the paper's 4μ. */
  constructor(
    private readonly workspace: Workspace,
    private readonly rounding: Rounding,
    maxLoad?: number,
  ) {
    const { types } = rounding;
    try {
      this.program = enumerateConfigurations({ types, machines: workspace.machines, maxLoad });
    } catch (error) {
      if (!(error instanceof TooManyConfigurations)) throw error;
      throw tooLarge(`${types.length} rounded job sizes make more than ${error.limit} machine configurations`);
    }
    workspace.record({ configurations: this.program.configurations.length, integerPrograms: 0 });
  }

  /** The schedule of least cost, or undefined if the cost forbids them all. @throws Stopped */
  async solve(cost: MachineCost): Promise<Schedule | undefined> {
    const { workspace } = this;
    const { backend, clock } = workspace;
    await clock.pause();
    for (let seconds = FIRST_ATTEMPT_SECONDS; ; seconds *= 2) {
      const timeLimitSeconds = Math.min(seconds, clock.secondsLeft);
      const result = await solveProgram(this.program, cost, { backend, timeLimitSeconds });
      if (result.status === "failed") {
        throw new Error(
          `The backend failed on a program of the paper's method: ${result.detail}. ${USE_DEFAULT_METHOD}`,
        );
      }
      if (result.status !== "stopped") {
        workspace.record({ integerPrograms: (workspace.details.integerPrograms ?? 0) + 1 });
        return result.status === "optimal" ? result.schedule : undefined;
      }
      await clock.pause();
    }
  }

  /** As `solve`, for a cost that is known to allow some schedule. Any finite one does: greedy placement stays under 4μ. */
  async minimise(cost: MachineCost): Promise<Schedule> {
    const schedule = await this.solve(cost);
    if (!schedule) throw falseInfeasibility();
    return schedule;
  }

  accept(schedule: Schedule): void {
    this.workspace.accept(this.rounding, assignJobs(this.program, schedule));
  }
}
