import * as Plot from "@observablehq/plot";
import { CAPACITY_KEY, capacityNear, capacityRule, figure, tickCount, type Key } from "./chart.js";
import { clip, formatLoad, formatPercent, formatPercentUp, valueName } from "./format.js";
import type { Column, Html } from "./html.js";
import { Maximum } from "./maximum.js";
import type { Report } from "./report.js";

const COLOURS = ["var(--other-1)", "var(--other-2)", "var(--other-3)", "var(--other-4)", "var(--muted)"];

interface Contender extends Key {
  readonly maximum: Maximum;
  readonly value: number;
}

/** With more bins than this, steps would only look like a ragged curve. */
const MOST_STEPS = 24;

/** The outline of the histogram, from the axis up and back down. Value k spans k ± ½. */
function outline(maximum: Maximum): [number, number][] {
  const bins = maximum.histogram();
  const corners = bins.flatMap(({ first, last, chance }) => {
    const values = bins.length > MOST_STEPS ? [(first + last) / 2] : [first - 0.5, last + 0.5];
    return values.map((value): [number, number] => [value, chance]);
  });
  return [[corners[0][0], 0], ...corners, [corners[corners.length - 1][0], 0]];
}

function distributionChart(html: Html, report: Report, contenders: readonly Contender[]): HTMLElement {
  const outlines = contenders.map(({ maximum }) => outline(maximum));
  const values = outlines.flat().map(([value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const capacity = capacityNear(report, low, high);
  const keys = [...contenders, ...capacity.map(() => CAPACITY_KEY)];
  // The baselines are dashed and drawn on top, so both show where one matches the plan.
  const curves = contenders.map(({ colour }, k) => ({ colour, corners: outlines[k], own: k === 0 }));
  return figure(html, "The distribution of the busiest machine's load", keys, (width) => ({
    height: 270,
    marginTop: 28,
    marginLeft: 56,
    x: {
      label: "Load on the busiest machine",
      ticks: Math.min(high - low, tickCount(width, high)),
      insetLeft: 8,
      insetRight: 8,
    },
    y: { label: "Chance of each value", tickFormat: formatPercent, ticks: 4, grid: true, nice: true },
    marks: [
      ...curves.flatMap(({ colour, corners, own }) => [
        Plot.areaY(corners, { x: "0", y1: 0, y2: "1", fill: colour, fillOpacity: own ? 0.2 : 0.07 }),
        Plot.line(corners, { stroke: colour, strokeWidth: 1.75, strokeDasharray: own ? undefined : "4 3" }),
      ]),
      capacityRule(capacity),
    ],
  }));
}

function comparisonTable(html: Html, report: Report, contenders: readonly Contender[]): HTMLElement {
  const { objective, capacity, expectedMaxLoad } = report.plan;
  const against = ({ value }: Contender): string => {
    // Two sums of the same rates can differ in their last digits.
    if (Math.abs(value - expectedMaxLoad) <= 1e-9 * expectedMaxLoad) return "same";
    return `${value > expectedMaxLoad ? "+" : "−"}${formatPercent(Math.abs(value / expectedMaxLoad - 1))}`;
  };
  const measures: [string, (contender: Contender) => string][] = [[valueName(report), (c) => formatLoad(c.value)]];
  if (contenders.length > 1) measures.push(["Against this plan", (c) => (c === contenders[0] ? "" : against(c))]);
  if (objective === "poisson") {
    measures.push(["99th percentile", (c) => formatLoad(c.maximum.quantile(0.99))]);
    measures.push(["Largest mean", (c) => formatLoad(c.maximum.largestMean)]);
    if (capacity !== undefined) {
      measures.push([`Chance above ${formatLoad(capacity)}`, (c) => formatPercentUp(c.maximum.chanceAbove(capacity))]);
    }
  }
  return html.table(
    "Plans compared",
    [{ heading: "Plan", kind: "name" }, ...measures.map(([heading]): Column => ({ heading, kind: "number" }))],
    contenders.map((contender) => [contender.label, ...measures.map(([, measure]) => measure(contender))]),
  );
}

/** The busiest machine's load under the plan and under each baseline. */
export function maximumSection(html: Html, report: Report, own: Maximum): HTMLElement | undefined {
  const { plan, baselines = [] } = report;
  const noisy = plan.objective === "poisson";
  const contenders: Contender[] = [
    { label: "This plan", colour: "var(--plan)", shape: "line", maximum: own, value: plan.expectedMaxLoad },
    ...baselines.map(({ label, loads }, k): Contender => {
      const maximum = new Maximum(loads);
      const value = noisy ? maximum.expected() : maximum.largestMean;
      return { label: clip(label), colour: COLOURS[k % COLOURS.length], shape: "dashes", maximum, value };
    }),
  ];
  const table = comparisonTable(html, report, contenders);
  if (!noisy) return baselines.length > 0 ? html.section("The busiest machine", undefined, table) : undefined;
  const note =
    "Arrivals are random, so the busiest machine's load differs from one window to the next. Left is better.";
  return html.section("The busiest machine", note, distributionChart(html, report, contenders), table);
}
