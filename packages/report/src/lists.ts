import { clip, counted, formatLoad, jobName, machineName } from "./format.js";
import type { Html } from "./html.js";
import { summarise, type MachineSummary } from "./machines.js";
import type { Report, Verification } from "./report.js";

const MOST_JOBS = 2000;
const MOST_MACHINES = 500;
const MOST_MOVES = 300;
/** How much is listed of a plan that is past either limit. */
const ABRIDGED = { machines: 50, jobsEach: 8 };

const CHECK_LABELS = { verified: "Holds", false: "False", unchecked: "Not checked" };

function jobList(html: Html, report: Report, { largestJobs, jobCount }: MachineSummary): HTMLElement | string {
  if (jobCount === 0) return "None";
  const items = largestJobs.map((job) =>
    html.element(
      "li",
      html.element("bdi", jobName(report, job)),
      " ",
      html.element("small", formatLoad(report.plan.rates[job])),
    ),
  );
  const others = jobCount - largestJobs.length;
  return html.element(
    "ul.jobs",
    ...items,
    others > 0 ? html.element("li.more", `and ${formatLoad(others)} more`) : undefined,
  );
}

export function assignmentSection(html: Html, report: Report, ranking: readonly number[]): HTMLElement {
  const whole = report.plan.rates.length <= MOST_JOBS && ranking.length <= MOST_MACHINES;
  const machines = whole
    ? summarise(report, [...ranking.keys()], MOST_JOBS)
    : summarise(report, ranking.slice(0, ABRIDGED.machines), ABRIDGED.jobsEach);
  const scope = machines.length < ranking.length ? `the ${machines.length} heaviest machines` : "each machine";
  const table = html.table(
    "Jobs by machine",
    [
      { heading: "Machine", kind: "name" },
      { heading: "Mean load", kind: "number" },
      { heading: "Jobs and their rates", kind: "text" },
    ],
    machines.map((summary) => [
      machineName(report, summary.machine),
      formatLoad(summary.load),
      jobList(html, report, summary),
    ]),
  );
  const note = whole ? undefined : `The largest jobs of ${scope}. The plan saved as CSV or JSON lists every job.`;
  return html.section("Assignment", note, table);
}

export function movesSection(html: Html, report: Report): HTMLElement | undefined {
  const { moves: relocations, placed = [] } = report.plan;
  if (!relocations) return undefined;
  const moves = [...relocations, ...placed.map((placement) => ({ ...placement, from: null }))];
  if (moves.length === 0) return html.section("Moves", "No job moves.");
  const listed = moves.slice(0, MOST_MOVES);
  const rateTexts = new Map(listed.map(({ job }) => [job, ""]));
  report.plan.names?.forEach((name, job) => {
    if (rateTexts.has(name)) rateTexts.set(name, formatLoad(report.plan.rates[job]));
  });
  const table = html.table(
    "Moves",
    [
      { heading: "Job", kind: "name" },
      { heading: "Rate", kind: "number" },
      { heading: "From", kind: "name" },
      { heading: "To", kind: "name" },
    ],
    listed.map(({ job, from, to }) => [
      clip(job),
      rateTexts.get(job),
      from === null ? html.element("em", "new job") : machineName(report, from),
      machineName(report, to),
    ]),
  );
  const abridged = `The first ${MOST_MOVES} of ${counted(moves.length, "job")}. The plan saved as JSON lists them all.`;
  return html.section("Moves", moves.length > MOST_MOVES ? abridged : undefined, table);
}

export function checksSection(html: Html, { checks }: Verification): HTMLElement {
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
