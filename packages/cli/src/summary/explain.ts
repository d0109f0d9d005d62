// The text of `solve --explain`: the path that the paper's method took.
import type { JobTable } from "@poi/io";
import type { PaperDetails } from "@poi/ptas";
import { alignColumns, count, formatNumber, shortName } from "../terminal.js";

const MOST_NAMES = 8;

const BRANCHES: Record<PaperDetails["case"], string> = {
  0: "Case 0: each job has a machine to itself",
  1: "Case 1: noise is slight, so least makespan (DetScheduling)",
  2: "Case 2: binary search on t₂ over integer programs",
  3: "Case 3: the maximum hardly depends on the loads, so least makespan (DetScheduling)",
  4: "Case 4: the best chance that every load stays below t₄",
  5: "Case 5: the best chance that every load is 0",
  dp: "the dynamic program (DPScheduling)",
  deterministic: "least makespan (DetScheduling)",
};

type Jobs = Pick<JobTable, "names" | "rates">;

function describePeeled(peeledJobs: number, { names, rates }: Jobs): string {
  if (peeledJobs === 0) return "none";
  const least = rates.toSorted()[rates.length - peeledJobs];
  const shown = [...rates.keys()]
    .filter((job) => rates[job] >= least)
    .sort((a, b) => rates[b] - rates[a])
    .slice(0, Math.min(peeledJobs, MOST_NAMES))
    .map((job) => `${shortName(names[job])} (${formatNumber(rates[job])})`);
  const more = peeledJobs - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${formatNumber(more)} more` : "");
}

export function explain(paper: PaperDetails, jobs: Jobs): string[] {
  const figures: [label: string, value: number | undefined][] = [
    ["δ for rounding", paper.roundingDelta],
    ["Rounded jobs", paper.roundedJobs],
    ["Size types", paper.sizeTypes],
    ["Configurations", paper.configurations],
    ["Integer programs", paper.integerPrograms],
    ["States", paper.states],
    ["Transition point", paper.transitionPoint],
  ];
  const facts = alignColumns([
    ["Peeled jobs", describePeeled(paper.peeledJobs, jobs)],
    ["Left", `m = ${count(paper.machines, "machine")} with mean load μ = ${formatNumber(paper.meanLoad)}`],
    [paper.forced ? "Forced branch" : "Branch", BRANCHES[paper.case]],
    ...(paper.finished ? [] : [["Stopped early", "the plan is the last one found, or the greedy one"]]),
    ...figures.flatMap(([label, value]) => (value === undefined ? [] : [[label, formatNumber(value)]])),
  ]);
  const conditions = paper.conditions.map(({ case: which, statement, threshold, holds }, index, all) => [
    index > 0 && all[index - 1].case === which ? "" : `Case ${which}`,
    statement,
    `= ${threshold}`,
    holds ? "yes" : "no",
  ]);
  const heading = `Conditions at δ = ${formatNumber(paper.delta)}; with no case met, the dynamic program runs`;
  return ["The paper's method", ...facts, ...(conditions.length > 0 ? ["", heading, ...alignColumns(conditions)] : [])];
}
