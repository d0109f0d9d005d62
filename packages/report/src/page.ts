import { parseHTML } from "linkedom";
import { clip } from "./format.js";
import { Html } from "./html.js";
import { planElement } from "./plan-element.js";
import type { GroupsReport, PlanReport, Report } from "./report.js";
import { STYLES } from "./styles.js";

const PAGE_STYLES = `
body { margin: 0; background: var(--paper); }
main { max-width: 880px; margin: 0 auto; padding: clamp(20px, 5vw, 48px) 16px; }
@page { margin: 16mm; }
@media print { main { padding: 0; } }
`;

/**
 * One HTML page that has no script and loads nothing. Large plans are summarised, so its size is bounded.
 *
 * @throws RangeError if the plan is not of these rates.
 */
export function renderReport(report: PlanReport | GroupsReport): string;
// The older signature comes last, which is the one that `Parameters<typeof renderReport>` sees.
// eslint-disable-next-line @typescript-eslint/unified-signatures
export function renderReport(report: Report): string;
export function renderReport(report: PlanReport | GroupsReport): string {
  const { document } = parseHTML("<!doctype html><html></html>");
  // linkedom writes a <title> element's text unescaped, so the text is escaped inside another element.
  const title = new Html(document).element("p", clip(report.title ?? "Plan")).innerHTML;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · poi</title>
<style>${STYLES}${PAGE_STYLES}</style>
</head>
<body><main>${planElement(document, report, "h1").outerHTML}</main></body>
</html>
`;
}
