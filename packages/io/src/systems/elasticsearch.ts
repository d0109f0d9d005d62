// The body of `POST _cluster/reroute`, for Elasticsearch and OpenSearch.
import type { Copy } from "@poi/bounds";
import { FileError, quoted } from "../file-error.js";
import { jsonWithList } from "./json-with-list.js";
import { type Vocabulary, notMadeFor, onlyPlan, onlyProblem, partsOf, replicaRules } from "./replicas.js";
import type { AnyPlanFile, Move } from "../plans/plan-file.js";
import type { Holding } from "./listing.js";
import type { SystemDemands, SystemFormat, SystemProblem } from "./system-format.js";

const WORDS: Vocabulary = { system: "Elasticsearch", whole: "index", part: "shard", listing: "_cat/shards" };

const BALANCER_NOTE =
  "The cluster's own balancer may undo these moves, unless cluster.routing.rebalance.enable is set to none.";

const noMoves = (): FileError =>
  new FileError("Elasticsearch takes moves, and only rebalancing the current assignment gives those");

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

/** A saved plan may have been made without this format's demands. */
function checkTargets({ names, assignment, machineNames }: AnyPlanFile, moves: readonly Move[]): void {
  const origins = new Map(moves.map(({ job, from }) => [job, from]));
  for (const { jobs } of partsOf(names, WORDS)) {
    const homes = jobs.map((job) => machineNames?.[assignment[job]] ?? assignment[job]);
    const held = [...homes, ...jobs.flatMap((job) => origins.get(names[job]) ?? [])];
    if (new Set(held).size < held.length) throw notMadeFor(names[jobs[0]], "on a node that holds another", WORDS);
  }
}

export const elasticsearch: SystemFormat = {
  fileName: "reroute.json",

  check(problems) {
    const { names, current, machineNames } = onlyProblem(problems, WORDS);
    if (!current) throw noMoves();
    const stray = current.indexOf(-1);
    if (stray >= 0) throw new FileError(`Elasticsearch cannot move ${quoted(names[stray])}, which is on no node`);
    const isMadeUp = (name: string, machine: number): boolean => /^new-\d+$/.test(name) && !current.includes(machine);
    if (!machineNames || machineNames.some(isMadeUp))
      throw new FileError("Elasticsearch needs each node's name; list the nodes, new ones too, in a cluster table");
  },

  demands: (problem) => ({ rules: replicaRules(problem, WORDS), ...limitsOnMoves(problem) }),

  write(saved) {
    const plan = onlyPlan(saved, WORDS);
    const { moves } = plan;
    if (!moves) throw noMoves();
    checkTargets(plan, moves);
    if (moves.length === 0) return { notes: ["No shard needs to move, so there is no file for Elasticsearch."] };
    const commands = moves.map(({ job, from, to }) => {
      const [{ whole, number }] = partsOf([job], WORDS);
      return { move: { index: whole, shard: number, from_node: String(from), to_node: String(to) } };
    });
    return { text: jsonWithList('"commands"', commands), notes: [BALANCER_NOTE] };
  },
};
