import { clip, counted, formatLoad, formatPercent, formatPercentUp, spokenGap } from "./format.js";
import type { Html } from "./html.js";
import { PlanView, sum } from "./plan-view.js";
import type { Group, GroupsReport } from "./report.js";
import { checksSection } from "./sections/checks.js";
import { copiesSection } from "./sections/copies.js";
import { groupsChartSection, groupsTableSection, unevenness, type GroupView } from "./sections/groups.js";
import { header, standingOf } from "./sections/header.js";
import { limitsSection } from "./sections/limits.js";
import { loadsSection } from "./sections/loads.js";
import { modelNote } from "./sections/model.js";

const MOST_CHECKS = 50;

const withTone = (groups: readonly Group[], tone: string): Group[] =>
  groups.filter((group) => standingOf(group).tone === tone);

const widestGap = (groups: readonly Group[]): number => groups.reduce((gap, { plan }) => Math.max(gap, plan.gap), 0);

function verdict(groups: readonly Group[]): string {
  const all = counted(groups.length, "plan");
  const [wrong, open] = [withTone(groups, "false"), withTone(groups, "unchecked")];
  if (wrong.length > 0)
    return `There is a false claim in ${formatLoad(wrong.length)} of ${all}, so do not rely on them.`;
  if (open.some(({ verification }) => verification)) {
    return `Not every claim could be checked in ${formatLoad(open.length)} of ${all}.`;
  }
  const moves = sum(groups.map(({ plan }) => plan.moves?.length ?? 0));
  const opening = moves > 0 ? `After ${counted(moves, "move")}, each` : "Each";
  const gap = widestGap(groups);
  if (gap === 0) return `${opening} of ${all} is the best possible.`;
  const certified = groups.filter(({ plan }) => plan.status === "certified").length;
  if (certified === groups.length)
    return `${opening} of ${all} is proved within ${spokenGap(gap)} of the best possible.`;
  return `${opening} of ${all} is at most ${spokenGap(gap)} above the best possible, and ${counted(certified, "is", "are")} certified.`;
}

/** The checks that did not hold, each under its group's name. */
function failedChecks(html: Html, groups: readonly Group[], noun: string): HTMLElement | undefined {
  const failed = [...withTone(groups, "false"), ...withTone(groups, "unchecked")].flatMap(({ name, verification }) =>
    (verification?.checks ?? [])
      .filter(({ status }) => status !== "verified")
      .map((check) => ({ ...check, claim: `${noun} ${clip(name)}: ${check.claim}` })),
  );
  return failed.length > 0 ? checksSection(html, failed.slice(0, MOST_CHECKS)) : undefined;
}

function keyFigures(html: Html, groups: readonly GroupView[], worst: GroupView, noun: string): HTMLElement {
  const mean = (of: (group: GroupView) => number): number => sum(groups.map(of)) / groups.length;
  return html.figures([
    ["Widest gap", formatPercentUp(widestGap(groups)), `target ε = ${formatPercent(groups[0].plan.epsilon)}`],
    ["Mean gap", formatPercent(mean(({ plan }) => plan.gap)), `over ${counted(groups.length, "group")} with load`],
    ["Above an even share", formatPercent(mean(unevenness)), "the busiest machine, on average"],
    ["Least even", formatPercent(unevenness(worst)), `in ${noun} ${clip(worst.name, 30)}`],
  ]);
}

/** All the groups at a glance, and the least even one in full. @throws RangeError if there are none. */
export function groupsArticle(
  html: Html,
  { title, each = "group", groups }: GroupsReport,
  tag: "h1" | "h2",
): HTMLElement {
  if (groups.length === 0) throw new RangeError("The report has no groups");
  const noun = clip(each, 40);
  const standing = standingOf(withTone(groups, "false").at(0) ?? withTone(groups, "unchecked").at(0) ?? groups[0]);
  const facts = [
    `${counted(groups.length, "group")} by ${noun}`,
    counted(sum(groups.map(({ plan }) => plan.rates.length)), "job"),
  ];
  const top = header(html, tag, { standing, title, facts, verdict: verdict(groups) });
  const checks = failedChecks(html, groups, noun);
  if (standing.tone === "false") return html.element("article.poi", top, checks);

  const views = groups.map((group) => ({ ...group, view: new PlanView(group.plan) }));
  const worst = views.reduce((a, b) => (unevenness(b) > unevenness(a) ? b : a));
  // A group with no load, such as a dense layer, would only flatter the means.
  const loaded = views.filter(({ view }) => view.evenLevel > 0);
  const inWorst = `in ${noun} ${clip(worst.name)}`;
  return html.element(
    "article.poi",
    top,
    loaded.length > 0 ? keyFigures(html, loaded, worst, noun) : undefined,
    checks,
    groupsChartSection(html, loaded, noun),
    loadsSection(html, worst.view, `Load on each machine ${inWorst}, the least even`),
    limitsSection(html, worst.view, `How full each limit is ${inWorst}`),
    copiesSection(html, worst.view, `Copies ${inWorst}`),
    groupsTableSection(html, views, noun),
    modelNote(html, worst.plan.objective),
  );
}
