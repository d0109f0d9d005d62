import type { Rule, RuleCosts } from "@poi/bounds";
import { clip, counted, formatPercentDown, sentences } from "../format.js";
import type { Column, Html } from "../html.js";
import { sum } from "../plan-view.js";
import type { PlanReport } from "../report.js";

const MOST_RULES = 50;

const DEMANDS: Record<Rule["kind"], string> = {
  apart: "Jobs with the same value are on different machines",
  spread: "Jobs with the same value are spread evenly over the zones",
  together: "Jobs with the same value share a machine",
  only: "Each job is on a machine that it allows",
  limit: "The sum on each machine is within its ceiling",
};

/** Which jobs a rule binds. A group of one binds nobody. */
function reachOf(rule: Rule): string {
  if (rule.kind === "limit") return counted(Float64Array.from(rule.sizes).filter((size) => size > 0).length, "job");
  const sizes = new Map<string, number>();
  for (const label of rule.labels) if (label !== "") sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const groups = [...sizes.values()].filter((size) => rule.kind === "only" || size > 1);
  const jobs = counted(sum(groups), "job");
  return rule.kind === "only" ? jobs : `${jobs} in ${counted(groups.length, "group")}`;
}

function finding(html: Html, { all, each }: RuleCosts, epsilon: number): HTMLElement {
  const costliest = each.find(({ cost }) => cost > epsilon);
  const hint = costliest?.hint === undefined ? "" : `: ${clip(costliest.hint, 300)}`;
  const blame = costliest
    ? `The costliest is ${clip(costliest.title)}, at ${formatPercentDown(costliest.cost)}${hint}.`
    : each.length > 0 && "No one of them was shown to cost much by itself.";
  const lead = html.element("strong", `The rules raise the peak by at least ${formatPercentDown(all)}.`);
  return html.element("p.finding", lead, " ", sentences(blame));
}

/** What each rule asks and, where that was measured, what it costs. */
export function rulesSection(html: Html, { plan, ruleCosts }: PlanReport): HTMLElement | undefined {
  const { rules = [], epsilon } = plan;
  const found = ruleCosts && finding(html, ruleCosts, epsilon);
  if (rules.length === 0) return found && html.section("Rules", undefined, found);
  const costOf = (position: number): string => {
    const cost = ruleCosts?.each.find(({ rule }) => rule === position)?.cost;
    if (cost === undefined) return "not measured";
    return cost > epsilon ? `+${formatPercentDown(cost)}` : "none shown";
  };
  const columns: Column[] = [
    { heading: "Rule", kind: "name" },
    { heading: "Applies to", kind: "name" },
  ];
  if (ruleCosts) columns.push({ heading: "Cost", kind: "number" });
  const rows = rules
    .slice(0, MOST_RULES)
    .map((rule, position) => [
      html.withAside(
        html.element("span", `${rule.kind} `, html.element("strong", clip(rule.name))),
        DEMANDS[rule.kind],
      ),
      reachOf(rule),
      ...(ruleCosts ? [costOf(position)] : []),
    ]);
  const note = sentences(
    ruleCosts && "A rule's cost is the least that dropping it alone would gain.",
    rules.length > MOST_RULES && `The first ${MOST_RULES} of ${counted(rules.length, "rule")}.`,
  );
  return html.section("Rules", note, found, html.table("Rules", columns, rows));
}
