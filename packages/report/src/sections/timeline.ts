import * as Plot from "@observablehq/plot";
import type { Timeline } from "@poi/bounds";
import { baselineKey, CHARACTER_WIDTH, figure, PLAN_KEY, type Key } from "../chart.js";
import { formatChange, formatLoad, sentences } from "../format.js";
import type { Html } from "../html.js";
import type { PlanView } from "../plan-view.js";
import { TimeAxis } from "../time-axis.js";

const PIXELS_A_POINT = 2.5;

interface Course extends Key {
  readonly peaks: ArrayLike<number>;
}

function chart(html: Html, view: PlanView, timeline: Timeline, courses: readonly Course[]): HTMLElement {
  return figure(html, `The busiest machine's ${view.measure} over time`, courses, (width) => {
    const axis = new TimeAxis(timeline, width / PIXELS_A_POINT);
    const lines = courses.map(({ peaks }) => axis.highest(peaks));
    const top = Math.max(...lines.flat());
    const x = (_: number, bin: number): number => (axis.startOf(bin) + axis.startOf(bin + 1)) / 2;
    const y = (peak: number): number => peak;
    // The plan is drawn last, over the others.
    const marks = lines.map((line, k) => Plot.line(line, { x, y, stroke: courses[k].colour, strokeWidth: 1.25 }));
    return {
      height: 280,
      marginTop: 28,
      marginLeft: 16 + CHARACTER_WIDTH * Math.max(4, formatLoad(Number(top.toPrecision(2))).length),
      x: axis.scale(width),
      y: { domain: [0, top], label: view.axisLabel, tickFormat: formatLoad, ticks: 5, grid: true, nice: true },
      marks: [Plot.areaY(lines[0], { x, y1: 0, y2: y, fill: PLAN_KEY.colour, fillOpacity: 0.12 }), ...marks.reverse()],
    };
  });
}

function comparisonTable(html: Html, courses: readonly Course[]): HTMLElement {
  const sorted = courses.map(({ peaks }) => Float64Array.from(peaks).sort());
  const means = sorted.map((peaks) => peaks.reduce((total, peak) => total + peak, 0) / peaks.length);
  return html.table(
    "Plans compared",
    [
      { heading: "Plan", kind: "name" },
      { heading: "Mean peak", kind: "number" },
      { heading: "Against this plan", kind: "number" },
      { heading: "99th percentile", kind: "number" },
      { heading: "Highest", kind: "number" },
    ],
    sorted.map((peaks, k) => [
      courses[k].label,
      formatLoad(means[k]),
      k === 0 ? "" : formatChange(means[k], means[0]),
      formatLoad(peaks[Math.ceil(0.99 * peaks.length) - 1]),
      formatLoad(peaks[peaks.length - 1]),
    ]),
  );
}

/** The busiest machine in each window of the history, under the plan and under each baseline. */
export function timelineSection(html: Html, view: PlanView, timeline: Timeline): HTMLElement {
  const courses: Course[] = [
    { ...PLAN_KEY, peaks: timeline.peaks },
    ...timeline.baselines.map(({ label, peaks }, k): Course => ({ ...baselineKey(label, k), shape: "line", peaks })),
  ];
  const note = sentences(
    `The history's ${formatLoad(timeline.windows)} windows, replayed. Lower is better.`,
    timeline.windows > 150 && "Where several windows share a point, it shows the highest.",
    timeline.times && "Times are in UTC.",
  );
  return html.section(
    "The busiest machine over time",
    note,
    chart(html, view, timeline, courses),
    comparisonTable(html, courses),
  );
}
