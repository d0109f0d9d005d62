import type { Html } from "../html.js";
import type { Verification } from "../report.js";

const CHECK_LABELS = { verified: "Holds", false: "False", unchecked: "Not checked" };

export function checksSection(html: Html, checks: Verification["checks"]): HTMLElement {
  const table = html.table(
    "Checks",
    [
      { heading: "Claim", kind: "name" },
      { heading: "Result", kind: "name" },
      { heading: "Detail", kind: "text" },
    ],
    checks.map(({ claim, status, detail }) => [claim, html.element(`strong.${status}`, CHECK_LABELS[status]), detail]),
  );
  return html.section("Checks", "Each claim is recomputed from the assignment and the certificate.", table);
}
