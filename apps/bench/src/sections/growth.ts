import { gapOf } from "@poi/bounds";
import type { Recipe } from "../instances.js";
import { duration, megabytes, percent, table, whole } from "../markdown.js";
import { measure } from "../trial.js";

interface Sweep {
  readonly variable: string;
  readonly instance: string;
  readonly steps: readonly number[];
  readonly at: (step: number) => Omit<Recipe, "seed"> & { readonly epsilon?: number };
}

const SWEEPS: Sweep[] = [
  {
    variable: "n",
    instance: "uniform, m = 100, load 1,000",
    steps: [220, 1e4, 1e6, 1e7],
    at: (jobs) => ({ shape: "uniform", jobs, machines: 100, meanLoad: 1000 }),
  },
  {
    variable: "m",
    instance: "middling, n = 2.2m, load 1,000",
    steps: [10, 200, 1000, 10_000],
    at: (machines) => ({ shape: "middling", jobs: Math.round(2.2 * machines), machines, meanLoad: 1000 }),
  },
  {
    variable: "Load",
    instance: "middling, n = 88, m = 40",
    steps: [0.1, 10, 1e3, 1e12],
    at: (meanLoad) => ({ shape: "middling", jobs: 88, machines: 40, meanLoad }),
  },
  {
    variable: "1/ε",
    instance: "the same, load 1,000",
    steps: [100, 1e3, 1e5, 1e6],
    at: (inverse) => ({ shape: "middling", jobs: 88, machines: 40, meanLoad: 1000, epsilon: 1 / inverse }),
  },
];

function sweep({ variable, instance, steps, at }: Sweep, seed: number): string[] {
  const results = steps.map(at).map(({ epsilon, ...recipe }) => {
    return measure({ method: "poi", recipe: { ...recipe, seed }, epsilon });
  });
  const cells = results.map(({ seconds, value, lowerBound = NaN, certified }, step) => {
    const outcome = certified ? duration(seconds) : `**gap ${percent(gapOf(value, lowerBound))}**`;
    return `${steps[step] < 1e6 ? whole(steps[step]) : steps[step].toExponential().replace("+", "")}: ${outcome}`;
  });
  return [variable, instance, ...cells, megabytes(Math.max(...results.map(({ peakBytes }) => peakBytes)))];
}

export const growth = (seed: number): string =>
  table(
    ["What grows", "Instance", "Least", "", "", "Most", "Memory"],
    SWEEPS.map((each) => sweep(each, seed)),
  );
