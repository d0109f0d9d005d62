// A plan as a table: `job,rate,machine`, after the group's column, and before the copy's and those of the rules.
import type { Rule } from "@poi/bounds";
import type { Cell } from "../formats/grid.js";
import { copyListOf, shareOf } from "./copies.js";
import { type AnyPlanFile, type PlacementPlanFile, type SavedPlan, plansIn } from "./plan-file.js";

export interface Rows {
  readonly count: number;
  readonly rowAt: (index: number) => Cell[];
}

export interface PlanTable {
  readonly header: readonly string[];
  /** One part for each group. */
  readonly parts: readonly Rows[];
}

const rulesOf = (plan: AnyPlanFile): readonly Rule[] => (plan.formatVersion === 2 && plan.rules) || [];
const hasCopies = (plan: AnyPlanFile): boolean =>
  plan.formatVersion === 2 && (plan.copies !== undefined || Boolean(plan.extraCopies?.length));

function ownRows(plan: AnyPlanFile, withCopies: boolean): Rows & { readonly jobs?: Int32Array } {
  const { names, rates, assignment } = plan;
  const machineNames = plan.machineNames ?? (plan as PlacementPlanFile).cluster?.map(({ name }) => name);
  if (!withCopies) {
    const rowAt = (job: number): Cell[] => [names[job], rates[job], machineNames?.[assignment[job]] ?? assignment[job]];
    return { count: names.length, rowAt };
  }
  const { starts, machines } = copyListOf(plan);
  const jobs = new Int32Array(machines.length);
  for (let job = 0; job < names.length; job++) jobs.fill(job, starts[job], starts[job + 1]);
  const rowAt = (row: number): Cell[] => {
    const job = jobs[row];
    const copy = row - starts[job];
    const share = shareOf(rates[job], copy, starts[job + 1] - starts[job]);
    return [names[job], share, machineNames?.[machines[row]] ?? machines[row], copy];
  };
  return { count: machines.length, rowAt, jobs };
}

export function planTable(saved: SavedPlan): PlanTable {
  const plans = plansIn(saved);
  const withCopies = plans.some(hasCopies);
  const own = [...("plans" in saved ? [saved.each ?? "group"] : []), "job", "rate", "machine"];
  if (withCopies) own.push("copy");
  // With the rules' columns, the flags that made a plan also work on its table.
  const ruleNames = new Set(plans.flatMap((plan) => rulesOf(plan).map(({ name }) => name)));
  const more = [...ruleNames].filter((name) => !own.includes(name));

  const parts = plans.map((plan): Rows => {
    const rows = ownRows(plan, withCopies);
    const group = "plans" in saved ? [plan.name ?? ""] : [];
    if (group.length + more.length === 0) return rows;
    const columns = more.map((name) => {
      const rule = rulesOf(plan).find((each) => each.name === name);
      return rule?.kind === "limit" ? rule.sizes : rule?.labels;
    });
    const cellsAt = (job: number): Cell[] => columns.map((column) => column?.[job] ?? "");
    return { count: rows.count, rowAt: (row) => [...group, ...rows.rowAt(row), ...cellsAt(rows.jobs?.[row] ?? row)] };
  });
  return { header: [...own, ...more], parts };
}
