import type { Html } from "./html.js";
import { peakOf } from "./peak.js";
import { PlanView } from "./plan-view.js";
import type { PlanReport } from "./report.js";
import { assignmentSection } from "./sections/assignment.js";
import { checksSection } from "./sections/checks.js";
import { copiesSection } from "./sections/copies.js";
import { heatMapSection } from "./sections/heat-map.js";
import { heldOutSection } from "./sections/held-out.js";
import { limitsSection } from "./sections/limits.js";
import { loadsSection } from "./sections/loads.js";
import { modelNote } from "./sections/model.js";
import { movesSection } from "./sections/moves.js";
import { peakSection } from "./sections/peak.js";
import { progressSection } from "./sections/progress.js";
import { rulesSection } from "./sections/rules.js";
import { timelineSection } from "./sections/timeline.js";
import { keyFigures, planHeader } from "./sections/verdict.js";
import { zonesSection } from "./sections/zones.js";

/** One plan in full. A section that would show nothing leaves itself out. */
export function planArticle(html: Html, report: PlanReport, tag: "h1" | "h2"): HTMLElement {
  const { plan, verification } = report;
  const checks = verification && checksSection(html, verification.checks);
  // A false plan's numbers are not drawn: they would lend it credit, and may not even fit together.
  if (verification?.status === "false") return html.element("article.poi", planHeader(html, tag, report), checks);

  const view = new PlanView(plan);
  const peak = peakOf(plan.loads, view.capacities);
  const timeline =
    report.timeline && report.timeline.windows > 1 && plan.expectedMaxLoad > 0 ? report.timeline : undefined;
  return html.element(
    "article.poi",
    planHeader(html, tag, report, view),
    keyFigures(html, report, view, peak),
    checks,
    plan.heldOut && heldOutSection(html, plan.heldOut),
    timeline && timelineSection(html, view, timeline),
    timeline && heatMapSection(html, view, timeline),
    loadsSection(html, view),
    zonesSection(html, view),
    rulesSection(html, report),
    limitsSection(html, view),
    copiesSection(html, view),
    peakSection(html, view, peak, report.baselines),
    progressSection(html, report),
    movesSection(html, view),
    assignmentSection(html, view),
    modelNote(html, plan.objective),
  );
}
