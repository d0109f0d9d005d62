// Runs the trial given as its argument, and prints the measurement.
import { readJobs } from "@poi/io";
import { expectedMax } from "@poi/prob";
import { SETTINGS } from "./clusters.js";
import { historyWork } from "./histories.js";
import { drawRates } from "./instances.js";
import { METHODS, qualityOf } from "./methods.js";
import { EPSILON, median, TIME_LIMIT_SECONDS, type Measurement, type Quality, type Trial } from "./trial.js";

/** Does the timed work, and returns the untimed work of judging it. */
type Work = () => Promise<() => Quality>;

async function prepare(trial: Trial): Promise<Work> {
  if ("history" in trial) return historyWork(trial.history);
  if ("expectedMaxAt" in trial) {
    // The loads lie within one standard deviation, so that every one of them matters to the maximum.
    const mean = trial.expectedMaxAt;
    const loads = Float64Array.from({ length: 1000 }, (_, machine) => mean + (Math.sqrt(mean) * machine) / 1000);
    return () => {
      const value = expectedMax(loads);
      return Promise.resolve(() => ({ value }));
    };
  }
  if ("readRows" in trial) {
    const rates = drawRates({ shape: "uniform", jobs: trial.readRows, machines: trial.readRows, meanLoad: 1, seed: 1 });
    const bytes = Buffer.from(`job,rate\n${Array.from(rates, (rate, job) => `job-${job},${rate}\n`).join("")}`);
    return async () => {
      const { names } = await readJobs(bytes);
      return () => ({ value: names.length });
    };
  }
  const { method, recipe, epsilon = EPSILON, timeLimitSeconds = TIME_LIMIT_SECONDS } = trial;
  const { setting, machines, seed } = recipe;
  const rates = drawRates(recipe);
  const spec = setting && SETTINGS[setting](rates, machines, seed);
  const problem = { rates, machines, epsilon, timeLimitSeconds, spec };
  const run = await METHODS[method](problem);
  return async () => {
    const answer = await run();
    return () => qualityOf(answer, problem);
  };
}

async function timed(work: Work): Promise<[seconds: number, judge: () => Quality]> {
  const started = performance.now();
  const judge = await work();
  return [(performance.now() - started) / 1000, judge];
}

const trial = JSON.parse(process.argv[2]) as Trial;
const residentBefore = process.memoryUsage.rss();
const work = await prepare(trial);
const [firstSeconds, judge] = await timed(work);
const peakBytes = Math.max(0, 1024 * process.resourceUsage().maxRSS - residentBefore);
const repeats: number[] = [];
while (repeats.length < (trial.repeats ?? 0)) repeats.push((await timed(work))[0]);
const seconds = repeats.length > 0 ? median(repeats) : firstSeconds;
console.log(JSON.stringify({ ...judge(), firstSeconds, seconds, peakBytes } satisfies Measurement));
// Node can hang at exit if V8 is still compiling in the background (nodejs/node#54918).
await new Promise((resolve) => setTimeout(resolve, 100));
