// One made-up example for each kind of use.
import queues from "../../../examples/cluster.csv?raw";
import nodes from "../../../examples/elasticsearch/nodes.csv?raw";
import queries from "../../../examples/elasticsearch/rates.csv?raw";
import catShards from "../../../examples/elasticsearch/shards.json?raw";
import experts from "../../../examples/experts/counts.json?raw";
import hourly from "../../../examples/hourly.csv?raw";
import testTimes from "../../../examples/junit.xml?raw";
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

/** Two or three jobs to a machine: greedy rules do badly, and the proof needs an LP. */
function tenants(): string {
  let state = 1;
  const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  const rows = Array.from({ length: 88 }, (_, job) => `tenant-${job + 1},${(260 + 390 * random()).toFixed(1)}\n`);
  return `job,rate\n${rows.join("")}`;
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
    jobs: madeUp("experts", experts),
    settings: { each: "layer", machines: "8", slots: "5", fill: true, format: "sglang" },
  }),
  history: () => ({ jobs: madeUp("hourly loads", hourly), settings: { machines: "4" } }),
  rebalance: () => ({ jobs: madeUp("queues", queues) }),
  tests: () => ({
    jobs: madeUp("test times", testTimes),
    settings: { jobColumn: "file", machines: "4", deterministic: true },
  }),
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
