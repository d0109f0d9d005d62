import { gapOf } from "@poi/bounds";
import type { Recipe } from "../instances.js";
import { duration, figure, megabytes, percent, ratio, table, whole } from "../markdown.js";
import type { Method } from "../methods.js";
import { measure, type Measurement } from "../trial.js";

const INSTANCES: Omit<Recipe, "seed">[] = [
  { shape: "middling", jobs: 88, machines: 40, meanLoad: 1000 },
  { shape: "uniform", jobs: 180, machines: 40, meanLoad: 1e5 },
  { shape: "alike", jobs: 440, machines: 200, meanLoad: 1000 },
  { shape: "middling", jobs: 700, machines: 200, meanLoad: 1e5 },
  { shape: "lognormal", jobs: 2000, machines: 50, meanLoad: 300 },
  { shape: "uniform", jobs: 200_000, machines: 1000, meanLoad: 1e4 },
];

const PEERS: Method[] = [
  "round robin",
  "hashing",
  "Graham's rule",
  "tuned LPT",
  "Karmarkar–Karp",
  "greedy-number-partitioning",
  "makespan MIP",
];
const MOST_MIP_VARIABLES = 200_000;

interface Contest {
  readonly recipe: Recipe;
  readonly ours: Measurement;
  /** Absent for a method that was not run. */
  readonly results: ReadonlyMap<Method, Measurement>;
}

function hold(recipe: Recipe): Contest {
  const ours = measure({ method: "poi", recipe });
  const results = new Map<Method, Measurement>([["poi", ours]]);
  for (const method of PEERS) {
    if (method === "makespan MIP" && recipe.jobs * recipe.machines > MOST_MIP_VARIABLES) continue;
    results.set(method, measure({ method, recipe, timeLimitSeconds: ours.seconds }));
  }
  return { recipe, ours, results };
}

const nameOf = ({ shape, jobs, machines, meanLoad }: Recipe): string =>
  `${shape}, n = ${whole(jobs)}, m = ${whole(machines)}, load ${whole(meanLoad)}`;

/** The instances on which a peer's plan is better than ours, or as good and sooner. */
function losses({ recipe, ours, results }: Contest): string[][] {
  const NOISE = 1e-9;
  return [...results]
    .filter(([, { value, seconds }]) => value < ours.value * (seconds < ours.seconds ? 1 + NOISE : 1 - NOISE))
    .map(([method, { value, seconds }]) => [
      nameOf(recipe),
      method,
      percent(ours.value / value - 1),
      ratio(seconds / ours.seconds),
    ]);
}

export function peers(seed: number): string {
  const contests = INSTANCES.map((instance) => hold({ ...instance, seed }));
  const compare = (title: string, cell: (result: Measurement, ours: Measurement) => string): string => {
    const rows = (["poi", ...PEERS] as const).map((method) => [
      method,
      ...contests.map(({ ours, results }) => {
        const result = results.get(method);
        return result ? cell(result, ours) : "not run";
      }),
    ]);
    return `### ${title}\n\n${table(["Method", ...contests.map(({ recipe }) => nameOf(recipe))], rows)}`;
  };
  const lost = contests.flatMap(losses);
  return [
    compare("Expected maximum load", ({ value }) => figure(value, 7)),
    compare("Gap to the bound that poi proved", ({ value, certified }, { lowerBound = NaN }) =>
      percent(gapOf(value, lowerBound)).concat(certified === false ? ", not certified" : ""),
    ),
    compare("Time, as a multiple of poi's", (result, ours) =>
      result === ours ? duration(ours.seconds) : ratio(result.seconds / ours.seconds),
    ),
    compare("Peak memory", ({ peakBytes }) => megabytes(peakBytes)),
    "### Where poi loses",
    lost.length > 0
      ? table(["Instance", "Peer", "poi's value is higher by", "The peer's time over poi's"], lost)
      : "In this run no peer had a better plan, or as good a plan sooner.",
  ].join("\n\n");
}
