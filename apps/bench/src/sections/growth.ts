import { gapOf } from "@poi/bounds";
import type { Recipe } from "../instances.js";
import { duration, megabytes, percent, ratio, table, whole } from "../markdown.js";
import { measure } from "../trial.js";

interface Sweep {
  readonly title: string;
  readonly variable: string;
  readonly steps: readonly number[];
  readonly at: (step: number) => Omit<Recipe, "seed"> & { readonly epsilon?: number };
}

const SWEEPS: Sweep[] = [
  {
    title: "With the number of jobs: uniform, 100 machines, load 1,000",
    variable: "n",
    steps: [220, 1e3, 1e4, 1e5, 1e6, 1e7],
    at: (jobs) => ({ shape: "uniform", jobs, machines: 100, meanLoad: 1000 }),
  },
  {
    title: "With the number of machines: middling, 2.2 jobs a machine, load 1,000",
    variable: "m",
    steps: [10, 40, 200, 1000, 10_000],
    at: (machines) => ({ shape: "middling", jobs: Math.round(2.2 * machines), machines, meanLoad: 1000 }),
  },
  {
    title: "With the mean load: middling, 88 jobs, 40 machines",
    variable: "Load",
    steps: [0.1, 10, 1e3, 1e6, 1e9, 1e12],
    at: (meanLoad) => ({ shape: "middling", jobs: 88, machines: 40, meanLoad }),
  },
  {
    title: "With 1/ε: middling, 88 jobs, 40 machines, load 1,000",
    variable: "1/ε",
    steps: [10, 100, 1e3, 1e4, 1e5, 1e6],
    at: (inverse) => ({ shape: "middling", jobs: 88, machines: 40, meanLoad: 1000, epsilon: 1 / inverse }),
  },
];

function sweep({ title, variable, steps, at }: Sweep, seed: number): string {
  const results = steps.map(at).map(({ epsilon, ...instance }) => {
    return measure({ method: "poi", recipe: { ...instance, seed }, epsilon });
  });
  const rows = results.map(({ seconds, value, lowerBound = NaN, certified, peakBytes }, step) => [
    whole(steps[step]),
    duration(seconds),
    step > 0 ? ratio(seconds / results[step - 1].seconds) : "",
    percent(gapOf(value, lowerBound)),
    certified ? "yes" : "no",
    megabytes(peakBytes),
  ]);
  return `### ${title}\n\n${table([variable, "Time", "Over the row above", "Proved gap", "Certified", "Peak memory"], rows)}`;
}

export const growth = (seed: number): string => SWEEPS.map((each) => sweep(each, seed)).join("\n\n");
