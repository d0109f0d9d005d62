import * as Plot from "@observablehq/plot";
import {
  baselineKey,
  capacityKey,
  capacityNear,
  capacityRule,
  figure,
  PLAN_KEY,
  tickCount,
  type Key,
} from "../chart.js";
import { formatChange, formatLoad, formatPercent, formatPercentUp } from "../format.js";
import type { Column, Html } from "../html.js";
import { peakOf, type Peak } from "../peak.js";
import type { PlanView } from "../plan-view.js";
import type { Baseline } from "../report.js";

interface Contender extends Key {
  readonly peak: Peak;
  readonly value: number;
}

/** A baseline's peak, in the plan's units, and its value under a plan's objective other than a history. */
export function measureBaseline(view: PlanView, { loads, capacities }: Baseline): { peak: Peak; value: number } {
  const peak = peakOf(loads, view.capacities && (capacities ?? view.capacities));
  return { peak, value: view.plan.objective === "poisson" ? peak.expected() : peak.largestMean };
}

export const baselineLabel = ({ label, breaksRules }: Baseline): string =>
  breaksRules ? `${label} (breaks a rule)` : label;

function distributionChart(html: Html, view: PlanView, contenders: readonly Contender[]): HTMLElement {
  const outlines = contenders.map(({ peak }) => peak.outline());
  const values = outlines.flat().map(([value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const capacity = capacityNear(view.plan, low, high);
  const keys = [...contenders, ...capacity.map(() => capacityKey(view))];
  // A cumulated curve stays at its height to the left of where it begins.
  const curves = outlines.map((corners) => (corners[0][1] > 0 ? [[low, corners[0][1]], ...corners] : corners));
  return figure(html, `The distribution of the busiest machine's ${view.measure}`, keys, (width) => ({
    height: 270,
    marginTop: 28,
    marginLeft: 56,
    x: {
      label: `${view.axisLabel} on the busiest machine`,
      ticks: Math.min(view.capacities ? Infinity : high - low, tickCount(width, high)),
      insetLeft: 8,
      insetRight: 8,
    },
    y: { label: contenders[0].peak.outlineLabel, tickFormat: formatPercent, ticks: 4, grid: true, nice: true },
    marks: [
      // The baselines are dashed and drawn on top, so both show where one matches the plan.
      ...contenders.flatMap(({ colour }, k) => [
        Plot.areaY(curves[k], { x: "0", y1: 0, y2: "1", fill: colour, fillOpacity: k === 0 ? 0.2 : 0.07 }),
        Plot.line(curves[k], { stroke: colour, strokeWidth: 1.75, strokeDasharray: k === 0 ? undefined : "4 3" }),
      ]),
      capacityRule(capacity),
    ],
  }));
}

function comparisonTable(html: Html, view: PlanView, contenders: readonly Contender[]): HTMLElement {
  const { objective, capacity, expectedMaxLoad } = view.plan;
  const measures: [string, (contender: Contender) => string][] = [[view.valueName, (c) => formatLoad(c.value)]];
  if (contenders.length > 1) {
    measures.push(["Against this plan", (c) => (c === contenders[0] ? "" : formatChange(c.value, expectedMaxLoad))]);
  }
  if (objective === "poisson") {
    measures.push(["99th percentile", (c) => formatLoad(c.peak.quantile(0.99))]);
    measures.push(["Largest mean", (c) => formatLoad(c.peak.largestMean)]);
    if (capacity !== undefined) {
      measures.push([`Chance above ${formatLoad(capacity)}`, (c) => formatPercentUp(c.peak.chanceAbove(capacity))]);
    }
  }
  return html.table(
    "Plans compared",
    [{ heading: "Plan", kind: "name" }, ...measures.map(([heading]): Column => ({ heading, kind: "number" }))],
    contenders.map((contender) => [contender.label, ...measures.map(([, measure]) => measure(contender))]),
  );
}

/** The busiest machine's load under the plan and under each baseline. Mean loads say nothing of a history's peaks. */
export function peakSection(
  html: Html,
  view: PlanView,
  own: Peak,
  baselines: readonly Baseline[] = [],
): HTMLElement | undefined {
  const { objective, expectedMaxLoad } = view.plan;
  if (objective === "history" || expectedMaxLoad === 0) return undefined;
  const contenders: Contender[] = [
    { ...PLAN_KEY, peak: own, value: expectedMaxLoad },
    ...baselines.map((baseline, k) => ({
      ...baselineKey(baselineLabel(baseline), k),
      ...measureBaseline(view, baseline),
    })),
  ];
  const table = comparisonTable(html, view, contenders);
  if (objective === "deterministic") {
    return baselines.length > 0 ? html.section("The busiest machine", undefined, table) : undefined;
  }
  const note =
    "Arrivals are random, so the busiest machine's load differs from one window to the next. Left is better.";
  return html.section("The busiest machine", note, distributionChart(html, view, contenders), table);
}
