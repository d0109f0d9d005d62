import { gapOf } from "@poi/bounds";
import type { Recipe } from "../instances.js";
import { duration, megabytes, percent, ratio, table, whole } from "../markdown.js";
import { measure, TIME_LIMIT_SECONDS, type Measurement } from "../trial.js";

const INSTANCES: Omit<Recipe, "seed">[] = [
  { setting: "unequal", shape: "lognormal", jobs: 360, machines: 18, meanLoad: 25 },
  { setting: "unequal", shape: "lognormal", jobs: 72, machines: 18, meanLoad: 2500 },
  { setting: "zones", shape: "lognormal", jobs: 90, machines: 24, meanLoad: 1000 },
  { setting: "unequal zones", shape: "lognormal", jobs: 900, machines: 45, meanLoad: 250 },
  { setting: "disks", shape: "lognormal", jobs: 200, machines: 20, meanLoad: 1000 },
  { setting: "unequal, small disks", shape: "lognormal", jobs: 54, machines: 9, meanLoad: 1000 },
  { setting: "zones", shape: "lognormal", jobs: 30_000, machines: 100, meanLoad: 1e4 },
];
const MOST_MIP_VARIABLES = 200_000;

function contest(recipe: Recipe): string[] {
  const { setting, jobs, machines, meanLoad } = recipe;
  const ours = measure({ method: "poi", recipe });
  const gap = ({ value, breaksRules }: Measurement): string =>
    breaksRules ? "breaks a rule" : percent(gapOf(value, ours.lowerBound ?? NaN));
  const beside = (peer: Measurement): string => `${gap(peer)}, ${ratio(peer.seconds / ours.seconds)}`;
  return [
    `${setting}, ${whole(jobs)} on ${whole(machines)}, load ${whole(meanLoad)}`,
    `${gap(ours)}, ${ours.certified ? duration(ours.seconds) : "**not certified**"}`,
    beside(measure({ method: "greedy under rules", recipe })),
    jobs * machines > MOST_MIP_VARIABLES
      ? "not run"
      : beside(measure({ method: "makespan MIP", recipe, timeLimitSeconds: TIME_LIMIT_SECONDS })),
  ];
}

function tenfold(seed: number): string {
  const [small, large] = [1e5, 1e6].map((jobs) => {
    const recipe = { setting: "zones", shape: "lognormal", jobs, machines: jobs / 1000, meanLoad: 1e4, seed } as const;
    return measure({ method: "poi", recipe, repeats: 3, timeLimitSeconds: 60 });
  });
  const outcome = small.certified && large.certified ? "are certified" : "are **not certified**";
  const times = `${ratio(large.seconds / small.seconds)} the time of 10⁵ on 100 (${duration(large.seconds)} against ${duration(small.seconds)})`;
  return `10⁶ replicas on 1,000 machines in three zones ${outcome} in ${times}, and in ${megabytes(large.peakBytes)}.`;
}

export function rules(seed: number): string {
  const rows = INSTANCES.map((instance) => contest({ ...instance, seed }));
  return `${table(["Setting, jobs on machines", "poi", "greedy under rules", "makespan MIP"], rows)}\n\n${tenfold(seed)}`;
}
