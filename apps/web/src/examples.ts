// One made-up example for each kind of use.
import queues from "../../../examples/cluster.csv?raw";
import nodes from "../../../examples/elasticsearch/nodes.csv?raw";
import queries from "../../../examples/elasticsearch/rates.csv?raw";
import catShards from "../../../examples/elasticsearch/shards.json?raw";
import brokers from "../../../examples/kafka/brokers.csv?raw";
import messages from "../../../examples/kafka/rates.json?raw";
import topics from "../../../examples/kafka/topics.txt?raw";
import machines from "../../../examples/replicas/nodes.csv?raw";
import replicas from "../../../examples/replicas/replicas.csv?raw";
import shards from "../../../examples/shards.csv?raw";
import type { SideFiles } from "./messages.js";
import type { RuleChoice } from "./rules-panel.js";

export interface Example extends SideFiles {
  readonly jobs: File;
  /** Values for controls, by id. */
  readonly settings?: Readonly<Record<string, string | boolean>>;
  readonly rules?: readonly RuleChoice[];
}

const madeUp = (what: string, text: string): File => new File([text], `Made-up ${what}`);

/** A table of `count` rows, the same every time. `random` is uniform from 0 to 1. */
function table(header: string, count: number, rowOf: (row: number, random: () => number) => unknown[]): string {
  let state = 1;
  const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  return `${header}\n${Array.from({ length: count }, (_, row) => `${rowOf(row, random).join()}\n`).join("")}`;
}

/** Two or three jobs to a machine: greedy rules do badly, and the proof needs an LP. */
const tenants = (): string =>
  table("job,rate", 88, (job, random) => [`tenant-${job + 1}`, (260 + 390 * random()).toFixed(1)]);

/** A few experts of each layer are hot. */
const experts = (): string =>
  table("layer,expert,rate", 6 * 32, (row, random) => [
    Math.floor(row / 32),
    row % 32,
    Math.round(4000 + 60_000 * random() ** 8 + 6000 * random()),
  ]);

/** Two weeks by the hour. Each region is busy at its own time of day, which its mean does not show. */
function hourly(): string {
  const regions = ["asia", "europe", "america"];
  const jobs = Array.from({ length: 24 }, (_, job) => ({
    name: `${regions[job % 3]}-${Math.floor(job / 3) + 1}`,
    mean: 60 + ((job * 37) % 90),
  }));
  return table(["time", ...jobs.map(({ name }) => name)].join(), 14 * 24, (hour, random) => [
    new Date(Date.UTC(2025, 2, 3, hour)).toISOString(),
    ...jobs.map(({ mean }, job) => {
      const day = 1 + 0.8 * Math.sin(2 * Math.PI * (hour / 24 - job / 3));
      const weekend = hour % 168 >= 120 ? 0.7 : 1;
      return Math.round(mean * day * weekend * (0.85 + 0.3 * random()));
    }),
  ]);
}

/** By the ids of their buttons, after `example-`. */
export const EXAMPLES: Readonly<Record<string, () => Example>> = {
  shards: () => ({ jobs: madeUp("shards", shards), settings: { machines: "8" } }),
  hard: () => ({ jobs: madeUp("tenants", tenants()), settings: { machines: "40" } }),
  rules: () => ({
    jobs: madeUp("replicas", replicas),
    cluster: madeUp("machines", machines),
    rules: [
      { kind: "spread", column: "shard" },
      { kind: "only", column: "needs" },
      { kind: "limit", column: "disk" },
    ],
  }),
  experts: () => ({
    jobs: madeUp("experts", experts()),
    settings: { each: "layer", machines: "8", slots: "5", fill: true, format: "sglang" },
  }),
  history: () => ({ jobs: madeUp("hourly loads", hourly()), settings: { machines: "6" } }),
  rebalance: () => ({ jobs: madeUp("queues", queues) }),
  kafka: () => ({
    jobs: madeUp("topics", topics),
    rates: madeUp("rates", messages),
    cluster: madeUp("brokers", brokers),
  }),
  elasticsearch: () => ({
    jobs: madeUp("shard list", catShards),
    rates: madeUp("queries", queries),
    cluster: madeUp("nodes", nodes),
  }),
};
