// The body of `POST _cluster/reroute`, for Elasticsearch and OpenSearch.
import type { Copy } from "@poi/bounds";
import { FileError, quoted } from "../file-error.js";
import { type Vocabulary, jsonWithList, onlyPlan, onlyProblem, partsOf, replicaRules } from "./replicas.js";
import type { Holding } from "./listing.js";
import type { SystemDemands, SystemFormat, SystemProblem } from "./system-format.js";

const WORDS: Vocabulary = { system: "Elasticsearch", whole: "index", part: "shard", listing: "_cat/shards" };

const BALANCER_NOTE =
  "The cluster's own balancer may undo these moves, unless cluster.routing.rebalance.enable is set to none.";

/**
 * Only a started copy may move. A copy that moves stays on its node until it has arrived, so no other copy of its shard
 * may go to that node in the same request.
 */
function limitsOnMoves({ names, machineNames = [], current, listing }: SystemProblem): Omit<SystemDemands, "rules"> {
  const nodeNamed = new Map(machineNames.map((name, machine) => [name, machine]));
  const listed = new Map<string, Holding[]>();
  for (const holding of listing?.holdings ?? [])
    listed.set(holding.part, [...(listed.get(holding.part) ?? []), holding]);

  const [immovable, barred]: [number[], Copy[]] = [[], []];
  for (const { whole, number, jobs } of partsOf(names, WORDS)) {
    const holdings = listed.get(`${whole}/${number}`) ?? [];
    const homes = jobs.map((job) => current?.[job] ?? -1);
    const held = new Set([
      ...homes,
      ...holdings.flatMap(({ machines }) => machines.flatMap((name) => nodeNamed.get(name) ?? [])),
    ]);
    jobs.forEach((job, index) => {
      const home = homes[index];
      if (holdings.some(({ machines, isSettled }) => !isSettled && machines[0] === machineNames[home]))
        immovable.push(job);
      for (const machine of held) if (machine !== home) barred.push({ job, machine });
    });
  }
  return { immovable, barred };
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

  demands: (problem) => ({ rules: replicaRules(problem, WORDS), ...limitsOnMoves(problem) }),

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
