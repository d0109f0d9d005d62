import { counted, formatBound, formatLoad, formatPercent, formatPercentUp, spokenGap } from "../format.js";
import type { Html } from "../html.js";
import type { Peak } from "../peak.js";
import type { PlanView } from "../plan-view.js";
import type { AnyReportedPlan, PlanReport } from "../report.js";
import { header, standingOf } from "./header.js";

const GROUNDS: Partial<Record<string, string>> = {
  "water-filling": "by spreading the load evenly",
  "even-split": "by spreading the load evenly",
  pigeonhole: "by counting the largest jobs",
  prices: "by pricing the jobs",
  cuts: "by pricing machines and jobs",
  cases: "by pricing, case by case",
  windows: "from each window's own load",
  search: "by exhaustive search",
  theorem: "by the paper's Theorem 1",
};

const VALUE_NOTES = { poisson: "on average over windows", deterministic: "with no noise", history: "over the history" };

function groundsOf(certificate: AnyReportedPlan["certificate"]): string {
  if (certificate.kind === "identical") return groundsOf(certificate.certificate);
  return GROUNDS[certificate.kind] ?? "by its certificate";
}

function sizingSentence({ plan, verification }: PlanReport, risk: number, capacity: number): string {
  const [what, limit] =
    plan.objective === "poisson"
      ? [`the chance of a load above ${formatLoad(capacity)}`, formatPercentUp(risk)]
      : ["every load", formatLoad(capacity)];
  const subject = `With ${counted(plan.machines, "machine")}, ${what}`;
  if (verification?.status === "unchecked") return `${subject} is said to be within ${limit}.`;
  const fewer = plan.minimal ? "no fewer machines can do that" : "fewer machines are not ruled out";
  return `${subject} stays within ${limit}, and ${fewer}.`;
}

/** What the page says first. It calls nothing proved that a verification left open. */
function verdict(report: PlanReport, measure: string): string {
  const { plan, verification } = report;
  const { moves, objective } = plan;
  if (plan.risk !== undefined && plan.capacity !== undefined) return sizingSentence(report, plan.risk, plan.capacity);

  const opening = moves?.length ? `After ${counted(moves.length, "move")}, the` : "The";
  const subject = plan.machines === 1 ? "one machine" : `busiest of ${counted(plan.machines, "machine")}`;
  const verb = { poisson: "can expect", deterministic: "has", history: "averages" }[objective];
  const scope = objective === "history" ? " over the history" : "";
  const fact = `${opening} ${subject} ${verb} a ${measure} of ${formatLoad(plan.expectedMaxLoad)}${scope}`;
  const hasRules = Boolean(plan.rules?.length);
  const best = hasRules ? "the best that the rules allow" : "the best possible";
  if (verification?.status === "unchecked") return `${fact}, but not every claim could be checked.`;
  if (plan.gap === 0) return `${fact}, and no plan ${hasRules ? "that keeps the rules " : ""}can do better.`;
  if (plan.status === "certified") return `${fact}, proved within ${spokenGap(plan.gap)} of ${best}.`;
  return `${fact}, at most ${spokenGap(plan.gap)} above ${best}.`;
}

/** A false plan has no view, since its numbers may not even fit together. */
export function planHeader(html: Html, tag: "h1" | "h2", report: PlanReport, view?: PlanView): HTMLElement {
  const { plan, title } = report;
  const facts = [counted(plan.rates.length, "job")];
  if (plan.extraCopies?.length) facts.push(counted(plan.extraCopies.length, "extra copy", "extra copies"));
  facts.push(counted(plan.machines, "machine"));
  if (view?.zones.length) facts.push(counted(view.zones.length, "zone"));
  if (plan.slots !== undefined && !plan.cluster) facts.push(`at most ${counted(plan.slots, "job")} each`);
  if (plan.rules?.length) facts.push(counted(plan.rules.length, "rule"));
  const words = view ? verdict(report, view.measure) : "This plan makes a false claim, so do not rely on it.";
  return header(html, tag, { standing: standingOf(report), title, facts, verdict: words });
}

export function keyFigures(html: Html, { plan, verification }: PlanReport, view: PlanView, peak: Peak): HTMLElement {
  const noisy = plan.objective === "poisson";
  const open = verification?.status === "unchecked";
  const isLoose = plan.objective === "history" && plan.status === "unproven";
  const aim = isLoose ? "a history's bound is seldom close" : `target ε = ${formatPercent(plan.epsilon)}`;
  const figures = [
    [view.valueName, formatLoad(plan.expectedMaxLoad), VALUE_NOTES[plan.objective]],
    [open ? "Claimed lower bound" : "Lower bound", formatBound(plan.lowerBound), groundsOf(plan.certificate)],
    [open ? "Claimed gap" : "Gap", formatPercentUp(plan.gap), aim],
  ];
  if (noisy) figures.push(["99th percentile", formatLoad(peak.quantile(0.99)), "of the maximum"]);
  if (noisy && plan.capacity !== undefined) {
    const chance = formatPercentUp(peak.chanceAbove(plan.capacity));
    figures.push(["Chance of overflow", chance, `any machine above ${formatLoad(plan.capacity)}`]);
  }
  return html.figures(figures);
}
