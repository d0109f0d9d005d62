// A plan as a table: `job,rate,machine`, after the group's column, and before the copy's and those of the rules.
import type { Rule } from "@poi/bounds";
import type { Cell } from "../formats/grid.js";
import { copyListOf, shareOf } from "./copies.js";
import { type AnyPlanFile, type PlacementPlanFile, type SavedPlan, plansIn } from "./plan-file.js";

/** Columns of one length. */
export type Columns = readonly ArrayLike<Cell>[];

export interface PlanTable {
  readonly header: readonly string[];
  /** One part for each group. */
  readonly parts: readonly Columns[];
}

const rulesOf = (plan: AnyPlanFile): readonly Rule[] => (plan.formatVersion === 2 && plan.rules) || [];
const hasCopies = (plan: AnyPlanFile): boolean =>
  plan.formatVersion === 2 && (plan.copies !== undefined || Boolean(plan.extraCopies?.length));

/** `jobs` gives each row's job, unless each job has one row. */
function ownColumns(plan: AnyPlanFile, withCopies: boolean): { columns: Columns; jobs?: Int32Array } {
  const { names, rates, assignment } = plan;
  const machineNames = plan.machineNames ?? (plan as PlacementPlanFile).cluster?.map(({ name }) => name);
  const named = (machines: Int32Array): ArrayLike<Cell> =>
    machineNames ? Array.from(machines, (machine) => machineNames[machine] ?? machine) : machines;
  if (!withCopies) return { columns: [names, rates, named(assignment)] };
  const { starts, machines } = copyListOf(plan);
  const jobs = new Int32Array(machines.length);
  for (let job = 0; job < names.length; job++) jobs.fill(job, starts[job], starts[job + 1]);
  const copies = jobs.map((job, row) => row - starts[job]);
  const shares = Float64Array.from(jobs, (job, row) => shareOf(rates[job], copies[row], starts[job + 1] - starts[job]));
  return { columns: [Array.from(jobs, (job) => names[job]), shares, named(machines), copies], jobs };
}

export function planTable(saved: SavedPlan): PlanTable {
  const plans = plansIn(saved);
  const withCopies = plans.some(hasCopies);
  const own = [...("plans" in saved ? [saved.each ?? "group"] : []), "job", "rate", "machine"];
  if (withCopies) own.push("copy");
  // With the rules' columns, the flags that made a plan also work on its table.
  const ruleNames = new Set(plans.flatMap((plan) => rulesOf(plan).map(({ name }) => name)));
  const more = [...ruleNames].filter((name) => !own.includes(name));

  const parts = plans.map((plan): Columns => {
    const { columns, jobs } = ownColumns(plan, withCopies);
    const { length } = columns[0];
    const ofRules = more.map((name) => {
      const rule = rulesOf(plan).find((each) => each.name === name);
      const cells = rule?.kind === "limit" ? rule.sizes : rule?.labels;
      return Array.from({ length }, (_, row) => cells?.[jobs?.[row] ?? row] ?? "");
    });
    return [...("plans" in saved ? [new Array<string>(length).fill(plan.name ?? "")] : []), ...columns, ...ofRules];
  });
  return { header: [...own, ...more], parts };
}
