import type { GroupsReport, PlanReport } from "@poi/report";
import type { Outcome } from "./messages.js";

export function reportOf({ answers, each, title, history }: Outcome): PlanReport | GroupsReport {
  return each === undefined ? { ...answers[0], title, history } : { groups: answers, each, title };
}
