// What the usual greedy rule would give, beside a plan's own value.
import { machineLoads, PlacementProblem } from "@poi/bounds";
import type { AnyPlanFile, OrderedSpec, PlacementPlanFile } from "@poi/io";
import { type Progress, lpt } from "@poi/ptas";
import { formatNumber } from "../terminal.js";
import { type Fact, comparison, valueOf } from "./plan.js";

/** Under rules the greedy plan takes about as long as a solve of many jobs, and is then about as good. */
const MOST_JOBS = 50_000;

const factOf = (rule: string, value: number, own: number, caveat = ""): Fact => [
  `${rule} would give`,
  formatNumber(value),
  comparison(value, own) + caveat,
];

async function underRules(plan: PlacementPlanFile): Promise<Fact[]> {
  const { rates, machines, cluster, objective, copies, status } = plan;
  if (objective === "history" || status === "interrupted" || rates.length > MOST_JOBS) return [];
  const { baselines } = await (await import("@poi/planning")).setBeside(plan);
  const unruled = new PlacementProblem({ rates, machines, cluster, objective });
  return baselines.map(({ loads, breaksRules }) =>
    factOf(
      copies === undefined ? "Greedy" : "Greedy copies",
      unruled.valueOfLoads(Float64Array.from(loads)),
      plan.expectedMaxLoad,
      breaksRules ? ", but breaks a rule" : "",
    ),
  );
}

/** `start` is the run's first progress, which has LPT's value if the run began with that plan. */
export async function greedyFacts(plan: AnyPlanFile, spec: OrderedSpec, start?: Progress): Promise<Fact[]> {
  if (plan.formatVersion === 2) return underRules(plan);
  const { rates, machines, slots } = spec;
  const value =
    start?.lptValue ?? valueOf(machineLoads(rates, lpt({ rates, machines, slots }), machines), plan.objective);
  return [factOf("LPT", value, plan.expectedMaxLoad)];
}
