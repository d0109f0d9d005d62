import { Html } from "./html.js";
import { assignmentSection, checksSection, movesSection } from "./lists.js";
import { loadsSection } from "./loads-section.js";
import { heaviestFirst } from "./machines.js";
import { maximumSection } from "./maximum-section.js";
import { Maximum } from "./maximum.js";
import { progressElement } from "./progress-section.js";
import type { Report } from "./report.js";
import { header, keyFigures } from "./verdict.js";

const MODEL_NOTE =
  "These figures take each job's arrivals as Poisson and independent of the others'. " +
  "Bursts, or jobs that rise together, make the real maximum higher.";

/**
 * The verdict, the charts and the lists, for a page that holds `STYLES`. `heading` is the verdict's tag.
 *
 * @throws RangeError if the plan is not of these rates.
 */
export function planElement(document: Document, report: Report, heading: "h1" | "h2" = "h2"): HTMLElement {
  const html = new Html(document);
  const { plan, history, verification } = report;
  const { rates } = plan;
  const checks = verification && checksSection(html, verification);
  // A false plan's numbers are not drawn: they would lend it credit, and may not even fit together.
  if (verification?.status === "false") return html.element("article.poi", header(html, report, heading), checks);
  if (rates.length !== plan.assignment.length) {
    throw new RangeError(`The plan places ${plan.assignment.length} jobs, but there are ${rates.length} rates`);
  }

  const ranking = heaviestFirst(plan.loads);
  const maximum = new Maximum(plan.loads);
  return html.element(
    "article.poi",
    header(html, report, heading),
    keyFigures(html, report, maximum),
    checks,
    loadsSection(html, report, ranking),
    maximumSection(html, report, maximum),
    history?.length ? progressElement(document, history) : undefined,
    movesSection(html, report),
    assignmentSection(html, report, ranking),
    plan.objective === "poisson" ? html.element("p.note.model", MODEL_NOTE) : undefined,
  );
}
