import { gapOf } from "@poi/bounds";
import type { Recipe } from "../instances.js";
import { duration, megabytes, percent, ratio, table, whole } from "../markdown.js";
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
/** Values that are this close, relatively, are equal. */
const NOISE = 1e-9;

const nameOf = ({ shape, jobs, machines, meanLoad }: Recipe): string =>
  `${shape}, ${whole(jobs)} on ${whole(machines)}, load ${whole(meanLoad)}`;

/** The peer's plan is better than ours, or as good and sooner. */
const wins = (peer: Measurement, ours: Measurement): boolean =>
  peer.value < ours.value * (peer.seconds < ours.seconds ? 1 + NOISE : 1 - NOISE);

function contest(recipe: Recipe): string[] {
  const ours = measure({ method: "poi", recipe });
  const gap = ({ value }: Measurement): string => percent(gapOf(value, ours.lowerBound ?? NaN));
  const cells = PEERS.map((method) => {
    if (method === "makespan MIP" && recipe.jobs * recipe.machines > MOST_MIP_VARIABLES) return "not run";
    const peer = measure({ method, recipe, timeLimitSeconds: ours.seconds });
    const cell = `${gap(peer)}, ${ratio(peer.seconds / ours.seconds)}`;
    return wins(peer, ours) ? `**${cell}**` : cell;
  });
  const facts = [
    gap(ours),
    ...(ours.certified ? [] : ["not certified"]),
    duration(ours.seconds),
    megabytes(ours.peakBytes),
  ];
  return [nameOf(recipe), facts.join(", "), ...cells];
}

export const peers = (seed: number): string =>
  table(
    ["Jobs on machines", "poi", ...PEERS],
    INSTANCES.map((instance) => contest({ ...instance, seed })),
  );
