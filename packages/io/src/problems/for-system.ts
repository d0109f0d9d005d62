// The last stage from files to problems: what the system that is to carry out the plan asks of it.
import { loadSystemFormat } from "../systems/load-format.js";
import type { SystemDemands, SystemProblem } from "../systems/system-format.js";
import type { Drafts, ProblemOptions, StatedProblem } from "./problem.js";

function withDemands(problem: StatedProblem, { rules, ...limits }: SystemDemands): StatedProblem {
  // A saved plan has them already.
  const own = problem.rules?.filter(
    (rule) => !rules.some(({ kind, name }) => kind === rule.kind && name === rule.name),
  );
  return {
    ...problem,
    ...limits,
    rules: [...(own ?? []), ...rules],
    cluster: problem.cluster ?? problem.machineNames?.map((name) => ({ name })),
  };
}

/** `_cat/shards` brings no rules of its own, and a plan without them is one that the cluster would refuse. */
export function systemNotes({ problems, listing }: Pick<Drafts, "problems" | "listing">): string[] {
  const keepsApart = problems.every(({ rules }) => rules?.some(({ kind }) => kind === "apart"));
  if (listing?.system !== "elasticsearch" || keepsApart) return [];
  return ["Warning: no rule keeps a shard's copies on different nodes. The format elasticsearch adds that rule."];
}

/** @throws FileError if the plan could not be written in the `format`. */
export async function forSystem(
  { problems, listing }: Pick<Drafts, "problems" | "listing">,
  { format, skipMissing }: ProblemOptions,
): Promise<readonly StatedProblem[]> {
  // `_cat/shards` is a table like any other, but Kafka's description means nothing without Kafka's rules.
  const name = format ?? (listing?.system === "kafka" ? listing.system : undefined);
  if (name === undefined) return problems;
  const system = await loadSystemFormat(name);
  const stated = problems.map(({ name: group, current, ...problem }): SystemProblem => {
    return { ...problem, group, current: current?.assignment, listing, skipsRows: skipMissing && !listing };
  });
  if (format) system.check(stated);
  return problems.map((problem, index) => {
    const demands = system.demands?.(stated[index]);
    return demands ? withDemands(problem, demands) : problem;
  });
}
