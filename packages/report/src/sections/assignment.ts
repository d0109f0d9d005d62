import { clip, formatLoad } from "../format.js";
import type { Child, Html } from "../html.js";
import type { MachineSummary, PlanView } from "../plan-view.js";

const MOST_JOBS = 2000;
const MOST_MACHINES = 500;
/** How much is listed of a plan that is past either limit. */
const ABRIDGED = { machines: 50, jobsEach: 8 };

function jobList(html: Html, view: PlanView, { largestJobs, jobCount }: MachineSummary): Child {
  if (jobCount === 0) return "None";
  const items = largestJobs.map((job) => {
    const copy = view.copiesOf(job) > 1 ? `, 1 of ${view.copiesOf(job)} copies` : "";
    return [html.element("bdi", view.jobName(job)), " ", html.element("small", formatLoad(view.shareOf(job)) + copy)];
  });
  return html.chips(items, jobCount);
}

export function assignmentSection(html: Html, view: PlanView): HTMLElement {
  const { plan, ranking } = view;
  const whole = plan.rates.length + (plan.extraCopies?.length ?? 0) <= MOST_JOBS && ranking.length <= MOST_MACHINES;
  const summaries = whole
    ? view.summarise([...ranking.keys()], MOST_JOBS)
    : view.summarise(ranking.slice(0, ABRIDGED.machines), ABRIDGED.jobsEach);

  const table = html.table(
    "Jobs by machine",
    [
      { heading: "Machine", kind: "name" },
      { heading: "Mean load", kind: "number" },
      { heading: "Jobs and their rates", kind: "text" },
    ],
    summaries.map((summary) => {
      const { machine } = summary;
      const zone = plan.cluster?.[machine].zone;
      const capacity = view.capacities && `capacity ${formatLoad(view.capacityOf(machine))}`;
      return [
        html.withAside(view.machineName(machine), zone && clip(zone)),
        html.withAside(formatLoad(plan.loads[machine]), capacity),
        jobList(html, view, summary),
      ];
    }),
  );
  const scope = summaries.length < ranking.length ? `the ${summaries.length} busiest machines` : "each machine";
  const note = whole ? undefined : `The largest jobs of ${scope}. The plan saved as CSV or JSON lists every job.`;
  return html.section("Assignment", note, table);
}
