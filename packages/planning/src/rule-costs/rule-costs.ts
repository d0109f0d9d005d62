// What the rules cost: how far the bound under them lies above a plan that is free of some.
import type { PlacementPlan, PlacementSpec, RuleCost, RuleCosts } from "@poi/bounds";
import { placementProblemOf, solve, type RunOptions } from "@poi/ptas";
import { Budget } from "../budget.js";
import { hintFor } from "./hint.js";

const SLOTS = -1;
const ROUNDS = 3;
const DEFAULT_SECONDS = 10;
/** A cost is shown to two digits or so. */
const LEAST_EPSILON = 1e-3;

function without(
  spec: PlacementSpec,
  dropped: readonly number[],
): PlacementSpec & Required<Pick<PlacementSpec, "rules">> {
  const { rates, names, machines, cluster, slots, copies, history, objective } = spec;
  const rules = (spec.rules ?? []).filter((_, rule) => !dropped.includes(rule));
  const kept = { rates, names, machines, cluster, slots, copies, history, objective, rules };
  if (!dropped.includes(SLOTS)) return kept;
  return { ...kept, slots: undefined, cluster: cluster?.map((machine) => ({ ...machine, slots: undefined })) };
}

/**
 * Solves again without the rules, and without each. Undefined if they are not shown to cost more than the plan's ε.
 * The time limit is 10 s by default. A run that is cut short understates the costs.
 */
export async function ruleCosts(
  spec: PlacementSpec,
  plan: PlacementPlan,
  options: RunOptions = {},
): Promise<RuleCosts | undefined> {
  // These bounds hold without the rules too.
  if (plan.certificate.kind === "even-split" || plan.certificate.kind === "windows") return undefined;
  const hasSlots = spec.slots !== undefined || spec.cluster?.some(({ slots }) => slots !== undefined);
  // Slots that copies fill are no rule to drop: they say how many copies there are.
  const rules = [...(spec.rules ?? []).keys(), ...(hasSlots && spec.copies !== "fill" ? [SLOTS] : [])];
  if (rules.length === 0 || plan.lowerBound === 0) return undefined;

  const budget = new Budget({ ...options, timeLimitSeconds: options.timeLimitSeconds ?? DEFAULT_SECONDS });
  const epsilon = Math.max(plan.epsilon, LEAST_EPSILON);
  const costOf = async (dropped: readonly number[], share: number): Promise<number> => {
    const freer = await solve({ ...without(spec, dropped), ...budget.run(ROUNDS, share), epsilon, start: plan });
    return Math.max(0, plan.lowerBound / freer.expectedMaxLoad - 1);
  };
  const all = await costOf(rules, 1 / 2);
  if (!(all > plan.epsilon)) return undefined;

  const problem = placementProblemOf(spec);
  const each: RuleCost[] = [];
  for (const [done, rule] of rules.entries()) {
    if (rules.length > 1 && budget.clock.ending) break;
    const cost = rules.length === 1 ? all : await costOf([rule], 1 / (rules.length - done));
    const title = rule === SLOTS ? "slots" : `${problem.rules[rule].kind} ${JSON.stringify(problem.rules[rule].name)}`;
    each.push({ rule, title, cost, hint: cost > plan.epsilon ? hintFor(problem, plan, rule) : undefined });
  }
  each.sort((a, b) => b.cost - a.cost);
  return { all: Math.max(all, each.at(0)?.cost ?? 0), each };
}
