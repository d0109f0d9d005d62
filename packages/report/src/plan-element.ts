import { groupsArticle } from "./groups-article.js";
import { Html } from "./html.js";
import { planArticle } from "./plan-article.js";
import type { GroupsReport, PlanReport, Report } from "./report.js";

/**
 * The verdict, the charts and the lists, for a page that holds `STYLES`. `heading` is the verdict's tag.
 *
 * @throws RangeError if a plan is not of its rates.
 */
export function planElement(document: Document, report: PlanReport | GroupsReport, heading?: "h1" | "h2"): HTMLElement;
// The older signature comes last, which is the one that `Parameters<typeof planElement>` sees.
// eslint-disable-next-line @typescript-eslint/unified-signatures
export function planElement(document: Document, report: Report, heading?: "h1" | "h2"): HTMLElement;
export function planElement(
  document: Document,
  report: PlanReport | GroupsReport,
  heading: "h1" | "h2" = "h2",
): HTMLElement {
  const html = new Html(document);
  return "groups" in report ? groupsArticle(html, report, heading) : planArticle(html, report, heading);
}
