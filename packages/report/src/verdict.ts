import type { Certificate, PlanStatus } from "@poi/bounds";
import { clip, counted, formatBound, formatLoad, formatPercent, formatPercentUp, valueName } from "./format.js";
import type { Html } from "./html.js";
import type { Maximum } from "./maximum.js";
import type { Report } from "./report.js";

/** A smaller gap would need an exponent, which reads badly in a sentence. The figures below give it in full. */
const LEAST_SPOKEN_GAP = 1e-6;

const STATUS_LABELS: Record<PlanStatus, string> = {
  certified: "Certified",
  "time-limit": "Time limit reached",
  interrupted: "Stopped early",
  unproven: "Not certified",
};

const GROUNDS: Record<Certificate["kind"], string> = {
  "water-filling": "by spreading the load evenly",
  pigeonhole: "by counting the largest jobs",
  prices: "by pricing the jobs",
  search: "by exhaustive search",
  theorem: "by the paper's Theorem 1",
};

function sizingSentence({ plan, verification }: Report, risk: number, capacity: number): string {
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
function verdict(report: Report): string {
  const { plan, verification } = report;
  const { moves } = plan;
  if (verification?.status === "false") return "This plan makes a false claim, so do not rely on it.";
  if (plan.risk !== undefined && plan.capacity !== undefined) return sizingSentence(report, plan.risk, plan.capacity);

  const opening = moves?.length ? `After ${counted(moves.length, "move")}, the` : "The";
  const subject = plan.machines === 1 ? "one machine" : `busiest of ${counted(plan.machines, "machine")}`;
  const load = `${plan.objective === "poisson" ? "can expect" : "has"} a load of ${formatLoad(plan.expectedMaxLoad)}`;
  const fact = `${opening} ${subject} ${load}`;
  const gap = formatPercentUp(Math.max(plan.gap, LEAST_SPOKEN_GAP));
  if (verification?.status === "unchecked") return `${fact}, but not every claim could be checked.`;
  if (plan.gap === 0) return `${fact}, and no plan can do better.`;
  if (plan.status === "certified") return `${fact}, proved within ${gap} of the best possible.`;
  return `${fact}, at most ${gap} above the best possible.`;
}

function badge(html: Html, { plan, verification }: Report): HTMLElement {
  if (verification?.status === "verified") return html.element("span.badge.verified", "Verified");
  if (verification?.status === "false") return html.element("span.badge.false", "False claim");
  if (verification?.status === "unchecked") return html.element("span.badge.unchecked", "Not fully checked");
  const proved = plan.minimal ?? plan.status === "certified";
  const label = plan.minimal === undefined ? STATUS_LABELS[plan.status] : `${proved ? "Proved" : "Not proved"} minimal`;
  return html.element(`span.badge.${proved ? "verified" : "unchecked"}`, label);
}

export function header(html: Html, report: Report, heading: "h1" | "h2"): HTMLElement {
  const { plan, title } = report;
  const facts = [counted(plan.rates.length, "job"), counted(plan.machines, "machine")];
  if (plan.slots !== undefined) facts.push(`at most ${counted(plan.slots, "job")} each`);
  const source = title === undefined ? undefined : html.element("bdi", clip(title));
  return html.element(
    "header",
    html.element("p.facts", badge(html, report), source, html.element("span", facts.join(" · "))),
    html.element(`${heading}.verdict`, verdict(report)),
  );
}

export function keyFigures(html: Html, report: Report, maximum: Maximum): HTMLElement {
  const { plan, verification } = report;
  const noisy = plan.objective === "poisson";
  const open = verification?.status === "unchecked";
  const figures = [
    [valueName(report), formatLoad(plan.expectedMaxLoad), noisy ? "on average over windows" : "with no noise"],
    [open ? "Claimed lower bound" : "Lower bound", formatBound(plan.lowerBound), GROUNDS[plan.certificate.kind]],
    [open ? "Claimed gap" : "Gap", formatPercentUp(plan.gap), `target ε = ${formatPercent(plan.epsilon)}`],
  ];
  if (noisy) figures.push(["99th percentile", formatLoad(maximum.quantile(0.99)), "of the maximum"]);
  if (noisy && plan.capacity !== undefined) {
    const chance = formatPercentUp(maximum.chanceAbove(plan.capacity));
    figures.push(["Chance of overflow", chance, `any machine above ${formatLoad(plan.capacity)}`]);
  }
  const tiles = figures.map(([name, value, note]) =>
    html.element("div", html.element("dt", name), html.element("dd.value", value), html.element("dd.note", note)),
  );
  return html.element("dl.figures", ...tiles);
}
