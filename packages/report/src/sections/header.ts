import type { PlanStatus } from "@poi/bounds";
import { clip } from "../format.js";
import type { Html } from "../html.js";
import type { PlanReport, Verification } from "../report.js";

export interface Standing {
  readonly label: string;
  readonly tone: Verification["status"];
}

const STATUS_LABELS: Record<PlanStatus, string> = {
  certified: "Certified",
  "time-limit": "Time limit reached",
  interrupted: "Stopped early",
  unproven: "Not certified",
};

const VERIFICATION_LABELS = { verified: "Verified", false: "False claim", unchecked: "Not fully checked" };

/** How far a plan is proved. A verification overrules what the plan says of itself. */
export function standingOf({ plan, verification }: PlanReport): Standing {
  if (verification) return { label: VERIFICATION_LABELS[verification.status], tone: verification.status };
  if (plan.heldOut && plan.status === "unproven") return { label: "Planned for later windows", tone: "unchecked" };
  const proved = plan.minimal ?? plan.status === "certified";
  const label = plan.minimal === undefined ? STATUS_LABELS[plan.status] : `${proved ? "Proved" : "Not proved"} minimal`;
  return { label, tone: proved ? "verified" : "unchecked" };
}

interface Headline {
  readonly standing: Standing;
  readonly title: string | undefined;
  readonly facts: readonly string[];
  readonly verdict: string;
}

export function header(html: Html, tag: "h1" | "h2", { standing, title, facts, verdict }: Headline): HTMLElement {
  const badge = html.element(`span.badge.${standing.tone}`, standing.label);
  const source = title === undefined ? undefined : html.element("bdi", clip(title));
  return html.element(
    "header",
    html.element("p.facts", badge, source, html.element("span", facts.join(" · "))),
    html.element(`${tag}.verdict`, verdict),
  );
}
