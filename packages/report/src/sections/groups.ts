// All the groups of a plan at a glance. Their loads differ in scale, so each is measured against its own even share.
import * as Plot from "@observablehq/plot";
import { baselineKey, evenSample, figure, type Key } from "../chart.js";
import { clip, counted, formatBound, formatLoad, formatPercent, formatPercentUp, sentences } from "../format.js";
import type { Child, Column, Html } from "../html.js";
import type { PlanView } from "../plan-view.js";
import type { Group } from "../report.js";
import { MOST_ROWS, Rows, SAMPLED_ROWS } from "../rows.js";
import { standingOf } from "./header.js";
import { baselineLabel, measureBaseline } from "./peak.js";

const MOST_LISTED = 300;

const FORCED: Key = { label: "No plan can avoid this much", colour: "var(--plan)", shape: "box" };
const GAP: Key = { label: "This plan's gap", colour: "var(--noise)", shape: "box" };

export interface GroupView extends Group {
  readonly view: PlanView;
}

/** How far a value is above the group's even share, as a fraction of it. */
function excess({ evenLevel }: PlanView, value: number): number {
  return evenLevel === 0 ? 0 : Math.max(0, value / evenLevel - 1);
}

export const unevenness = ({ view, plan }: GroupView): number => excess(view, plan.expectedMaxLoad);

export function groupsChartSection(html: Html, groups: readonly GroupView[], noun: string): HTMLElement | undefined {
  const isWhole = groups.length <= MOST_ROWS;
  const shown = isWhole
    ? groups
    : evenSample(
        groups.toSorted((a, b) => unevenness(b) - unevenness(a)),
        SAMPLED_ROWS,
      );
  const bars = shown.map((group, row) => ({
    row,
    forced: excess(group.view, group.plan.lowerBound),
    value: unevenness(group),
    title: `${clip(group.name, 60)}: ${formatPercent(unevenness(group))} above an even share`,
  }));
  const others = shown.flatMap(({ view, baselines = [] }, row) =>
    view.plan.objective === "history"
      ? []
      : baselines.map((each) => ({
          row,
          label: baselineLabel(each),
          value: excess(view, measureBaseline(view, each).value),
        })),
  );
  const end = 1.03 * Math.max(...[...bars, ...others].map(({ value }) => value));
  if (groups.length < 2 || end < 1e-9) return undefined;

  const labels = [...new Set(others.map(({ label }) => label))];
  const otherKeys = labels.map((label, k): Key => ({ ...baselineKey(label, k), shape: "dot" }));
  const isSeen = (length: number): boolean => length > end / 500;
  const keys = [
    ...(bars.some(({ forced }) => isSeen(forced)) ? [FORCED] : []),
    ...(bars.some(({ forced, value }) => isSeen(value - forced)) ? [GAP] : []),
  ];
  const rows = new Rows([{ labels: shown.map(({ name }) => name) }], 560);
  const band = rows.band(0.14);
  const chart = figure(
    html,
    "Each group's busiest machine, against an even share",
    [...keys, ...otherKeys],
    (width) => ({
      x: { domain: [0, end], label: "Above an even share", tickFormat: formatPercent, ticks: width / 110, grid: true },
      ...rows.plot(width, [
        Plot.rect(bars, { x1: 0, x2: "value", ...band, fill: GAP.colour, title: "title" }),
        Plot.rect(bars, { x1: 0, x2: "forced", ...band, fill: FORCED.colour, title: "title" }),
        ...otherKeys.map(({ colour }, k) =>
          Plot.dot(
            others.filter(({ label }) => label === labels[k]),
            {
              x: "value",
              y: rows.at(0.5),
              fill: colour,
              r: Math.min(4, rows.rowHeight / 3),
            },
          ),
        ),
      ]),
    }),
  );
  const note = sentences(
    `How far the busiest machine is above an even share of the load, by ${noun}. Shorter is better.`,
    !isWhole &&
      `${shown.length} of the ${counted(groups.length, "group")}, at even steps from the longest bar to the shortest.`,
  );
  return html.section("All groups", note, chart);
}

export function groupsTableSection(html: Html, groups: readonly GroupView[], noun: string): HTMLElement {
  const isWhole = groups.length <= MOST_LISTED;
  const listed = isWhole ? groups : groups.toSorted((a, b) => b.plan.gap - a.plan.gap).slice(0, MOST_LISTED);
  const status = (group: Group): Child => html.element(`span.${standingOf(group).tone}`, standingOf(group).label);
  const facts: [Column, (group: GroupView) => Child][] = [[{ heading: noun, kind: "name" }, ({ name }) => clip(name)]];
  // The page's badge gives a status that they all share.
  if (new Set(groups.map((group) => standingOf(group).label)).size > 1)
    facts.push([{ heading: "Status", kind: "name" }, status]);
  const addFigure = (heading: string, figureOf: (group: GroupView) => string): number =>
    facts.push([{ heading, kind: "number" }, figureOf]);
  addFigure("Jobs", ({ plan }) => formatLoad(plan.rates.length));
  if (groups.some(({ plan }) => plan.extraCopies?.length)) {
    addFigure("Extra copies", ({ plan }) => formatLoad(plan.extraCopies?.length ?? 0));
  }
  if (groups.some(({ plan }) => plan.moves)) addFigure("Moves", ({ plan }) => formatLoad(plan.moves?.length ?? 0));
  addFigure(groups[0].view.valueName, ({ plan }) => formatLoad(plan.expectedMaxLoad));
  addFigure("Lower bound", ({ plan }) => formatBound(plan.lowerBound));
  addFigure("Gap", ({ plan }) => formatPercentUp(plan.gap));
  const table = html.table(
    "Groups",
    facts.map(([column]) => column),
    listed.map((group) => facts.map(([, fact]) => fact(group))),
  );
  const scope = isWhole ? undefined : `The ${MOST_LISTED} of ${counted(groups.length, "group")} with the widest gaps.`;
  return html.section("Each group", sentences(scope, "The plan saved as CSV or JSON lists every job."), table);
}
