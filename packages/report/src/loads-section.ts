import * as Plot from "@observablehq/plot";
import { maxQuantile } from "@poi/prob";
import { CAPACITY_KEY, CHARACTER_WIDTH, capacityNear, capacityRule, figure, tickCount, type Key } from "./chart.js";
import { clip, counted, formatLoad, jobName, machineName, valueName } from "./format.js";
import type { Html } from "./html.js";
import { summarise, type MachineSummary } from "./machines.js";
import type { Report } from "./report.js";

const MOST_ROWS = 128;
/** How many machines stand for the others when there are more than that. */
const SAMPLED_ROWS = 32;
const MOST_SEGMENTS = 1200;
/** The least height of a row that has room for text. */
const TEXT_HEIGHT = 15;

const JOB: Key = { label: "One job's mean load", colour: "var(--plan)", shape: "box" };
const REST: Key = { label: "Smaller jobs together", colour: "var(--rest)", shape: "box" };
const NOISE: Key = { label: "Range of noise, 1st to 99th percentile", colour: "var(--noise)", shape: "box" };

interface Segment {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly key: Key;
}

/** At even steps through the ranking, with both ends. */
function sample(ranking: readonly number[]): readonly number[] {
  if (ranking.length <= MOST_ROWS) return ranking;
  const step = (ranking.length - 1) / (SAMPLED_ROWS - 1);
  return Array.from({ length: SAMPLED_ROWS }, (_, row) => ranking[Math.round(row * step)]);
}

/** Jobs under `leastRate` would be thinner than the line between them, so they join the rest. */
function stack(report: Report, machine: MachineSummary, row: number, leastRate: number): Segment[] {
  const segments: Segment[] = [];
  let start = 0;
  for (const job of machine.largestJobs) {
    const rate = report.plan.rates[job];
    if (rate <= leastRate) break;
    segments.push({ row, start, end: start + rate, name: jobName(report, job), key: JOB });
    start += rate;
  }
  const others = machine.jobCount - segments.length;
  if (others > 0) segments.push({ row, start, end: machine.load, name: counted(others, "smaller job"), key: REST });
  return segments;
}

/** Each machine's load, stacked by job. `ranking` lists the machines from the heaviest down. */
export function loadsSection(html: Html, report: Report, ranking: readonly number[]): HTMLElement {
  const { plan } = report;
  const shown = sample(ranking);
  const machines = summarise(report, shown, Math.floor(MOST_SEGMENTS / shown.length));
  const segments = machines.flatMap((machine, row) => stack(report, machine, row, machines[0].load / 300));
  const noisy = plan.objective === "poisson";
  const noise = noisy ? machines.map(({ load }) => [maxQuantile(0.01, [load]), maxQuantile(0.99, [load])]) : [];
  const reach = Math.max(plan.expectedMaxLoad, ...noise.flat());
  const capacity = capacityNear(report, 0, reach);
  const end = 1.02 * Math.max(reach, ...capacity) || 1;

  const rowHeight = Math.min(32, Math.max(5, Math.floor(840 / shown.length)));
  const names = shown.map((machine) => machineName(report, machine));
  const valueKey: Key = { label: valueName(report), colour: "var(--ink)", shape: "line" };
  const keys = [
    ...[JOB, REST].filter((key) => segments.some((segment) => segment.key === key)),
    ...(noisy ? [NOISE] : []),
    valueKey,
    ...capacity.map(() => CAPACITY_KEY),
  ];

  const chart = figure(html, "Each machine's load, stacked by job", keys, (width) => {
    const labels = names.map((name) => clip(name, Math.floor(width / 30)));
    const marginLeft = 16 + CHARACTER_WIDTH * Math.max(...labels.map((label) => label.length));
    const room = ({ start, end: stop }: Segment): number =>
      Math.floor((((stop - start) / end) * (width - marginLeft) - 10) / CHARACTER_WIDTH);
    const labelled = rowHeight < 20 ? [] : segments.filter((s) => room(s) >= Math.min(s.name.length, 10));
    const inset = rowHeight * 0.14;
    return {
      height: shown.length * rowHeight + 48,
      marginTop: 6,
      marginLeft,
      x: { domain: [0, end], label: "Load", ticks: tickCount(width - marginLeft, end), grid: true },
      y: {
        type: "band",
        domain: shown.map((_, row) => row),
        ticks: shown.map((_, row) => row).filter((row) => row % Math.ceil(TEXT_HEIGHT / rowHeight) === 0),
        tickFormat: (row: number) => labels[row],
        tickSize: 0,
        label: null,
        padding: 0.08,
        round: false,
      },
      marks: [
        Plot.barX(noise, { x1: "0", x2: "1", y: (_, row) => row, fill: NOISE.colour, rx: 2 }),
        ...[JOB, REST].map((key) =>
          Plot.barX(
            segments.filter((segment) => segment.key === key),
            {
              x1: "start",
              x2: "end",
              y: "row",
              fill: key.colour,
              insetTop: inset,
              insetBottom: inset,
              insetRight: 1,
              title: ({ name, start, end: stop }: Segment) => `${clip(name, 60)}: ${formatLoad(stop - start)}`,
            },
          ),
        ),
        Plot.text(labelled, {
          x: "start",
          y: "row",
          text: (segment: Segment) => clip(segment.name.replace(/\s+/g, " "), room(segment)),
          textAnchor: "start",
          dx: 5,
          fill: "var(--paper)",
          pointerEvents: "none",
        }),
        Plot.ruleX([plan.expectedMaxLoad], { stroke: valueKey.colour, strokeWidth: 1.5 }),
        capacityRule(capacity),
      ],
    };
  });

  const notes = [
    shown.length < ranking.length
      ? `${shown.length} of the ${counted(ranking.length, "machine")}, at even steps from the heaviest to the lightest.`
      : "Heaviest first.",
    `Mean loads run from ${formatLoad(machines[machines.length - 1].load)} to ${formatLoad(machines[0].load)}.`,
  ];
  if (plan.capacity !== undefined && capacity.length === 0) {
    notes.push(`The capacity, ${formatLoad(plan.capacity)}, lies far to the right.`);
  }
  return html.section("Load on each machine", notes.join(" "), chart);
}
