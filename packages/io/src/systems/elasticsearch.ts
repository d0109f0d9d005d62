// The body of `POST _cluster/reroute`, for Elasticsearch and OpenSearch.
import type { Copy } from "@poi/bounds";
import { FileError, quoted } from "../file-error.js";
import { type Vocabulary, jsonWithList, onlyPlan, onlyProblem, partsOf, replicaRules } from "./replicas.js";
import type { SystemFormat, SystemProblem } from "./system-format.js";

const WORDS: Vocabulary = { system: "Elasticsearch", whole: "index", part: "shard", listing: "_cat/shards" };

const BALANCER_NOTE =
  "The cluster's own balancer may undo these moves, unless cluster.routing.rebalance.enable is set to none.";

/** A copy that moves stays on its node until it has arrived, so no other copy may go there in the same request. */
function nodesThatHoldTheShard({ names, machineNames = [], current, unsettled }: SystemProblem): Copy[] {
  const nodeNamed = new Map(machineNames.map((name, machine) => [name, machine]));
  const nodesOf = (job: number): number[] => [
    current?.[job] ?? -1,
    nodeNamed.get(unsettled?.get(names[job]) ?? "") ?? -1,
  ];
  return partsOf(names, WORDS).flatMap(({ jobs }) => {
    const held = [...new Set(jobs.flatMap(nodesOf))].filter((machine) => machine >= 0);
    return jobs.flatMap((job) => held.flatMap((machine) => (machine === current?.[job] ? [] : { job, machine })));
  });
}

export const elasticsearch: SystemFormat = {
  fileName: "reroute.json",

  check(problems) {
    const { names, current, cluster, machineNames } = onlyProblem(problems, WORDS);
    if (!current) throw new FileError("Elasticsearch takes moves from the current assignment, so rebalance that");
    const stray = current.indexOf(-1);
    if (stray >= 0) throw new FileError(`Elasticsearch cannot move ${quoted(names[stray])}, which is on no node`);
    const used = new Set(current);
    if (!machineNames || (!cluster && used.size < machineNames.length))
      throw new FileError("Elasticsearch needs each node's name; list the nodes, new ones too, in a cluster table");
  },

  demands(problem) {
    const immovable = problem.names.flatMap((name, job) => (problem.unsettled?.has(name) ? job : []));
    return { rules: replicaRules(problem, WORDS), immovable, barred: nodesThatHoldTheShard(problem) };
  },

  write(saved) {
    const { moves = [] } = onlyPlan(saved, WORDS);
    if (moves.length === 0) return { notes: ["No shard needs to move, so there is no file for Elasticsearch."] };
    const commands = moves.map(({ job, from, to }) => {
      const [{ whole, number }] = partsOf([job], WORDS);
      return { move: { index: whole, shard: number, from_node: String(from), to_node: String(to) } };
    });
    return { text: jsonWithList('"commands"', commands), notes: [BALANCER_NOTE] };
  },
};
