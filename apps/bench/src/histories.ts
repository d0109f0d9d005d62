// Drawn histories, and the trial of planning from one.
import { machineHistory, type History } from "@poi/bounds";
import { readHistory, writeHistory } from "@poi/io";
import { solve } from "@poi/ptas";
import { drawRates, seededRandom } from "./instances.js";
import { tunedLpt } from "./peers/tuned-lpt.js";
import type { Quality } from "./trial.js";

export interface HistoryRecipe {
  readonly jobs: number;
  readonly windows: number;
  readonly machines: number;
  /** How far a job's daily cycle takes it from its mean, as a share. */
  readonly swing: number;
  readonly seed: number;
}

const WINDOW_MILLISECONDS = 300_000;
const WINDOWS_A_DAY = 288;
const MEAN_RATE = 300;

/** Each call of the result draws a job's load in a window. */
function drawLoads({ jobs, swing, seed }: HistoryRecipe): (job: number, window: number) => number {
  const rates = drawRates({ shape: "lognormal", jobs, machines: jobs, meanLoad: MEAN_RATE, seed });
  const random = seededRandom(~seed);
  const phases = rates.map(() => random());
  return (job, window) => {
    const cycle = 1 + swing * Math.cos(2 * Math.PI * (window / WINDOWS_A_DAY + phases[job]));
    return Math.round(rates[job] * cycle * (0.7 + 0.6 * random()));
  };
}

/** The work is to read a CSV and plan from it. Its value is the plan's mean peak on a later day, over LPT's. */
export async function historyWork(recipe: HistoryRecipe): Promise<() => Promise<() => Quality>> {
  const { jobs, windows, machines } = recipe;
  const loadOf = drawLoads(recipe);
  const names = Array.from({ length: jobs }, (_, job) => `job-${job}`);
  const timeOf = (window: number): number => Date.UTC(2025, 0) + window * WINDOW_MILLISECONDS;
  const chunks: Uint8Array[] = [];
  for await (const chunk of writeHistory({ names, windows, timeOf, loadOf })) chunks.push(chunk);
  const bytes = Buffer.concat(chunks.splice(0));

  return async () => {
    const { history } = await readHistory(bytes);
    const plan = await solve({ history, machines, objective: "history" });
    if (plan.status === "time-limit") throw new Error(`${jobs} jobs by ${windows} windows ran out of time`);
    return () => {
      const loads = new Float64Array(jobs * WINDOWS_A_DAY).map((_, at) =>
        loadOf(Math.floor(at / WINDOWS_A_DAY), at % WINDOWS_A_DAY),
      );
      const later: History = { windows: WINDOWS_A_DAY, loads };
      const peakOf = (assignment: Int32Array): number =>
        machineHistory(later, { assignment }, new Float64Array(machines).fill(1)).peaks.reduce((a, b) => a + b);
      const totals = new Float64Array(jobs).map((_, job) =>
        history.loads.subarray(job * windows, (job + 1) * windows).reduce((a, b) => a + b),
      );
      return { value: peakOf(plan.assignment) / peakOf(tunedLpt(totals, machines)) };
    };
  };
}
