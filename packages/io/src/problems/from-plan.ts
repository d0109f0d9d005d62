import type { Rule } from "@poi/bounds";
import { FileError, quoted, quotedList } from "../file-error.js";
import { type AnyPlanFile, type PlacementPlanFile, type SavedPlan, plansIn } from "../plans/plan-file.js";
import { readAmounts } from "./amounts.js";
import type { Drafts, ProblemOptions, StatedProblem } from "./problem.js";
import { type RuleColumns, rulesOf, wantedRules } from "./rules.js";

/** A plan keeps no columns but those of its rules. */
function columnsOf(rules: readonly Rule[]): RuleColumns {
  const find = (name: string, option: string): Rule => {
    const rule = rules.find((each) => each.name === name);
    if (rule) return rule;
    const kept = rules.length > 0 ? `only those of its rules, ${quotedList(rules.map((each) => each.name))}` : "none";
    throw new FileError(`there is no column ${quoted(name)}; a saved plan keeps ${kept}`, { option });
  };
  return {
    labels(name, option) {
      const rule = find(name, option);
      return rule.kind === "limit" ? Array.from(rule.sizes, String) : rule.labels;
    },
    sizes(name, option) {
      const rule = find(name, option);
      if (rule.kind === "limit") return Float64Array.from(rule.sizes);
      const rows = rule.labels.map((_, job) => job + 1);
      return readAmounts(rule.labels, rows, { what: name }).values.map((size) => size || 0);
    },
  };
}

function draftOf(plan: AnyPlanFile & { readonly name?: string }, options: ProblemOptions): StatedProblem {
  const { name, names, rates, machines, machineNames, assignment, slots, objective } = plan;
  const { cluster, rules = [], copies, extraCopies } = plan as PlacementPlanFile;
  const { scale = 1, moveCost } = options;
  const copy = extraCopies?.find(({ machine }) => machine >= machines);
  const stray = copy?.job ?? assignment.findIndex((machine) => machine >= machines);
  if (stray >= 0) {
    throw new FileError(`the plan has no machine ${copy?.machine ?? assignment[stray]}`, { row: stray + 1 });
  }
  if (cluster && cluster.length !== machines) {
    throw new FileError(`the plan has ${machines} machines, and its cluster ${cluster.length}`);
  }
  const columns = columnsOf(rules);
  const draft = {
    name,
    names,
    rates: rates.map((rate) => rate * scale),
    machines,
    rules: rulesOf(wantedRules(options), columns, rules),
    moveCosts: moveCost === undefined ? undefined : columns.sizes(moveCost, "moveCost"),
  };
  // To solve again, a version 1 plan by itself is a list of jobs and no more.
  if (!options.assigned && plan.formatVersion === 1 && name === undefined) return draft;
  return {
    ...draft,
    machineNames: machineNames ?? cluster?.map((machine) => machine.name),
    cluster,
    slots,
    copies,
    objective,
    current: options.assigned ? { assignment, extraCopies } : undefined,
  };
}

/** The problems that a saved plan answers. @throws FileError */
export function draftsOfPlan(saved: SavedPlan, options: ProblemOptions): Drafts {
  const each = "plans" in saved ? (saved.each ?? options.each ?? "group") : undefined;
  if (options.each !== undefined && options.each !== each) {
    const groups = each === undefined ? "no groups" : `its groups by ${quoted(each)}`;
    throw new FileError(`the plan has ${groups}, and cannot be grouped by ${quoted(options.each)}`, { option: "each" });
  }
  return { problems: plansIn(saved).map((plan) => draftOf(plan, options)), each, notes: [] };
}
