import * as Plot from "@observablehq/plot";
import { CHARACTER_WIDTH, figure, type Key } from "../chart.js";
import { formatBound, formatLoad, formatPercent, formatPercentUp } from "../format.js";
import { Html } from "../html.js";
import type { PlanReport, Sample } from "../report.js";

const MOST_SAMPLES = 300;
/** A log scale has no place for a gap of 0 or of infinity. */
const GAP_RANGE = { least: 1e-10, most: 99 };
/** A run that is certified within this time has no course worth drawing. */
const AT_ONCE_SECONDS = 0.25;

const VALUE: Key = { label: "Best plan so far", colour: "var(--plan)", shape: "line" };
const BOUND: Key = { label: "Lower bound", colour: "var(--good)", shape: "dashes" };

/** The samples at which something changed, or an even choice of them, with the first and the last. */
function thin(history: readonly Sample[]): Sample[] {
  const changes = history.filter(
    ({ expectedMaxLoad, lowerBound }, k) =>
      k === 0 || expectedMaxLoad !== history[k - 1].expectedMaxLoad || lowerBound !== history[k - 1].lowerBound,
  );
  const stride = Math.ceil(changes.length / MOST_SAMPLES);
  return [...changes.filter((_, k) => k % stride === 0), ...history.slice(-1)];
}

/** On a log scale, which shows the late gains that the chart of loads is too coarse for. */
function gapPlot(steps: readonly Sample[]): Plot.PlotOptions {
  const gapOf = ({ gap }: Sample): number => Math.min(Math.max(gap, GAP_RANGE.least), GAP_RANGE.most);
  const exponents = steps.map((sample) => Math.log10(gapOf(sample)));
  const [bottom, top] = [Math.floor(Math.min(...exponents)), Math.floor(Math.max(...exponents)) + 1];
  const stride = Math.ceil((top - bottom) / 4);
  const ticks = Array.from({ length: Math.floor((top - bottom) / stride) + 1 }, (_, k) => 10 ** (top - k * stride));
  return {
    y: { type: "log", domain: [10 ** bottom, 10 ** top], label: "Gap", ticks, tickFormat: formatPercent, grid: true },
    marks: [Plot.line(steps, { x: "seconds", y: gapOf, curve: "step-after", stroke: "var(--ink)", strokeWidth: 2 })],
  };
}

/** The value and the bound closing over time. `history` must not be empty. */
export function progressElement(document: Document, history: readonly Sample[]): HTMLElement {
  const html = new Html(document);
  const samples = thin(history);
  const last = samples[samples.length - 1];
  // The last values run on a little, or the final step would have no width.
  const start = samples[0].seconds;
  const end = last.seconds + Math.max(0.06 * (last.seconds - start), 0.001);
  const steps = [...samples, { ...last, seconds: end }];
  const high = Math.max(...samples.map(({ expectedMaxLoad }) => expectedMaxLoad));
  const low = Math.min(...samples.map(({ lowerBound }) => lowerBound));
  const margin = Math.max(0.08 * (high - low), 1e-4 * high) || 1;
  const step = { x: "seconds", curve: "step-after" } as const;

  const frame = (width: number, height: number): Plot.PlotOptions => ({
    height,
    marginTop: 28,
    marginLeft: 16 + CHARACTER_WIDTH * Math.max(8, formatLoad(high).length),
    x: { domain: [start, end], label: "Seconds", ticks: width / 120 },
  });

  const chart = figure(html, "The plan's value and the lower bound over time", [VALUE, BOUND], (width) => ({
    ...frame(width, 210),
    y: {
      domain: [Math.max(0, low - margin), high + margin],
      label: "Peak",
      tickFormat: formatLoad,
      ticks: 4,
      grid: true,
    },
    marks: [
      Plot.areaY(steps, { ...step, y1: "lowerBound", y2: "expectedMaxLoad", fill: VALUE.colour, fillOpacity: 0.1 }),
      Plot.line(steps, { ...step, y: "expectedMaxLoad", stroke: VALUE.colour, strokeWidth: 2 }),
      Plot.line(steps, { ...step, y: "lowerBound", stroke: BOUND.colour, strokeWidth: 2, strokeDasharray: "4 3" }),
      Plot.dot([last], { x: "seconds", y: "lowerBound", fill: BOUND.colour, r: 3.5 }),
      Plot.dot([last], { x: "seconds", y: "expectedMaxLoad", fill: VALUE.colour, r: 3.5 }),
    ],
  }));
  const note =
    `The best possible plan lies between the two lines. After ${last.seconds.toFixed(last.seconds < 1 ? 3 : 1)} s they stand at ` +
    `${formatLoad(last.expectedMaxLoad)} and ${formatBound(last.lowerBound)}, a gap of ${formatPercentUp(last.gap)}.`;
  const gapChart =
    last.gap < samples[0].gap
      ? figure(html, "The gap, on a log scale", [], (width) => ({ ...frame(width, 160), ...gapPlot(steps) }))
      : undefined;
  return html.section("Closing the gap", note, chart, gapChart);
}

export function progressSection(html: Html, { plan, history = [] }: PlanReport): HTMLElement | undefined {
  const [first, last] = [history.at(0), history.at(-1)];
  // A plan that aims at later windows does not try to close its gap, and rebalancing widens it again to save moves.
  if (!first || !last || plan.heldOut || plan.moves) return undefined;
  const isFlat = first.expectedMaxLoad === last.expectedMaxLoad && first.lowerBound === last.lowerBound;
  if (isFlat || (plan.status === "certified" && last.seconds < AT_ONCE_SECONDS)) return undefined;
  return progressElement(html.document, history);
}
