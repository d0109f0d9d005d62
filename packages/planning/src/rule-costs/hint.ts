// Where a costly rule binds, as read from the plan. A hint is advice, and nothing proves it.
import { Ceiling, visitCopies, type PlacementPlan, type PlacementProblem } from "@poi/bounds";

/** A machine is hot within this share of the hottest, and full within this share of its ceiling. */
const NEAR = 0.05;

const quote = (text: string): string => JSON.stringify(text);

function largestOf<Key>(entries: Iterable<readonly [Key, number]>): Key | undefined {
  let best: readonly [Key, number] | undefined;
  for (const entry of entries) if (!best || entry[1] > best[1]) best = entry;
  return best?.[0];
}

function heatOf({ capacities }: PlacementProblem, { loads }: PlacementPlan): Float64Array {
  return capacities.map((capacity, machine) => loads[machine] / capacity);
}

/** The label that brings the most load to the hottest machine. */
function hottestLabel(problem: PlacementProblem, plan: PlacementPlan, labels: readonly string[]): string | undefined {
  const hottest = largestOf(heatOf(problem, plan).entries());
  const loads = new Map<string, number>();
  visitCopies(plan, (job, machine) => {
    const label = labels[job];
    if (machine === hottest && label !== "") loads.set(label, (loads.get(label) ?? 0) + problem.jobRates[job]);
  });
  return largestOf(loads);
}

/** Every zone takes about the same share of a spread group, so the hottest one is short of capacity. */
function smallZone(problem: PlacementProblem, plan: PlacementPlan): string | undefined {
  const { cluster } = problem;
  const { zone, name } = cluster[largestOf(heatOf(problem, plan).entries()) ?? 0];
  if (!zone) return `machine ${quote(name)} is too small to be a zone of its own`;
  const zones = new Set(cluster.map((each, machine) => (each.zone ? each.zone : machine))).size;
  const isFew = cluster.filter((each) => each.zone === zone).length * zones < cluster.length;
  return `zone ${quote(zone)} has too ${isFew ? "few machines" : "little capacity"}`;
}

/** A ceiling costs by keeping load off the machines that could take more. */
function fullMachines(problem: PlacementProblem, plan: PlacementPlan, ceiling: Ceiling): string | undefined {
  const [heat, used] = [heatOf(problem, plan), ceiling.usedBy(plan)];
  const hottest = heat.reduce((a, b) => Math.max(a, b));
  const full = [...used.keys()].filter((machine) => used[machine] >= ceiling.ceilings[machine] * (1 - NEAR));
  const coolest = largestOf(full.map((machine) => [machine, -heat[machine]] as const));
  if (coolest === undefined || heat[coolest] > hottest * (1 - NEAR)) return undefined;
  const share = Math.round((100 * heat[coolest]) / hottest);
  return `machine ${quote(problem.cluster[coolest].name)} is full at ${share}% of the busiest one's load`;
}

export function hintFor(problem: PlacementProblem, plan: PlacementPlan, index: number): string | undefined {
  const constraint = problem.constraints.find(({ rule }) => rule === index);
  if (constraint instanceof Ceiling) return fullMachines(problem, plan, constraint);
  const rule = problem.rules[index];
  if (rule.kind === "spread") return smallZone(problem, plan);
  const label = rule.kind === "limit" ? undefined : hottestLabel(problem, plan, rule.labels);
  if (label === undefined) return undefined;
  if (rule.kind === "only") return `the jobs that need ${quote(label)} have too few machines`;
  if (rule.kind === "together") return `the group ${quote(label)} is too large for one machine`;
  return `the group ${quote(label)} has too few machines to choose from`;
}
