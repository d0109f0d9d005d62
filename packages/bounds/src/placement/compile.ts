// From the user's rules to constraints. A new kind of rule adds its case here.
import { quote, type Constraint, type Setting } from "./constraint.js";
import { Allowance } from "./constraints/allowance.js";
import { Ceiling } from "./constraints/ceiling.js";
import { GroupCap } from "./constraints/group-cap.js";
import { SpecError, type GroupRule, type PlacementSpec, type Rule } from "./spec.js";

const KINDS = ["apart", "spread", "together", "only", "limit"];

/** @throws SpecError unless each rule is of a known kind, has an entry for each job, and goes with the copies. */
export function checkRules({ rules = [], copies }: PlacementSpec, jobs: number): void {
  for (const rule of rules) {
    if (!KINDS.includes(rule.kind)) throw new SpecError(`a rule's kind must be one of ${KINDS.join(", ")}`);
    const title = `${rule.kind} ${quote(rule.name)}`;
    const entries = (rule.kind === "limit" ? rule.sizes : rule.labels) as ArrayLike<unknown> | undefined;
    if (entries?.length !== jobs) throw new SpecError(`${title}: ${entries?.length ?? 0} entries for ${jobs} jobs`);
    if (rule.kind === "limit") continue;
    const job = rule.labels.findIndex((label) => typeof label !== "string");
    if (job >= 0) throw new SpecError(`${title}: labels[${job}] must be a string`, { job });
    if (copies !== undefined && rule.kind !== "only") throw new SpecError(`copies do not work with ${title}`);
  }
}

/** `wholes` are the rules that `rules` are parts of. Jobs kept together need no constraint: they are one unit. */
export function constraintsOf(rules: readonly Rule[], wholes: readonly Rule[], setting: Setting): Constraint[] {
  const constraints = rules.flatMap((rule, index): Constraint[] => {
    switch (rule.kind) {
      case "together":
        return [];
      case "only":
        return [new Allowance(rule, index, setting)];
      case "limit":
        return [new Ceiling(rule, index, setting)];
      case "apart":
      case "spread":
        return [new GroupCap(rule, index, setting, wholes[index] as GroupRule)];
    }
  });
  const ceilings = setting.cluster.map(({ slots }) => slots ?? Infinity);
  if (ceilings.some((slots) => slots < Infinity)) {
    const sizes = new Float64Array(setting.units.unitOf.length).fill(1);
    constraints.push(new Ceiling({ kind: "limit", name: "slots", sizes, ceilings }, -1, setting));
  }
  return constraints;
}
