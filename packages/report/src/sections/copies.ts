import { counted, formatLoad, sentences } from "../format.js";
import type { Html } from "../html.js";
import type { PlanView } from "../plan-view.js";

const MOST_JOBS = 20;
const MOST_HOLDERS = 12;

/** The jobs that have several copies, from the hottest down. */
export function copiesSection(html: Html, view: PlanView, heading = "Copies"): HTMLElement | undefined {
  const { copies, extraCopies = [], assignment, rates } = view.plan;
  if (copies === undefined) return undefined;
  if (extraCopies.length === 0) return html.section(heading, "No job has a second copy.");
  const holders = new Map<number, number[]>();
  for (const { job, machine } of extraCopies) {
    if (!holders.get(job)?.push(machine)) holders.set(job, [assignment[job], machine]);
  }
  const hottest = [...holders].sort(([a], [b]) => rates[b] - rates[a]).slice(0, MOST_JOBS);
  const table = html.table(
    "Copies",
    [
      { heading: "Job", kind: "name" },
      { heading: "Rate", kind: "number" },
      { heading: "Copies", kind: "number" },
      { heading: "Each", kind: "number" },
      { heading: "Machines", kind: "text" },
    ],
    hottest.map(([job, machines]) => {
      const first = machines.sort((a, b) => a - b).slice(0, MOST_HOLDERS);
      const names = first.map((machine) => [html.element("bdi", view.machineName(machine))]);
      const figures = [rates[job], machines.length, view.shareOf(job)].map(formatLoad);
      return [view.jobName(job), ...figures, html.chips(names, machines.length)];
    }),
  );
  const allowance = copies === "fill" ? "which fill every slot" : `of the ${formatLoad(copies)} allowed`;
  const note = sentences(
    `${counted(holders.size, "job has", "jobs have")} ${counted(extraCopies.length, "extra copy", "extra copies")}, ${allowance}.`,
    "Each copy takes an equal share of its job's load.",
    holders.size > MOST_JOBS && `The ${MOST_JOBS} hottest are listed.`,
  );
  return html.section(heading, note, table);
}
