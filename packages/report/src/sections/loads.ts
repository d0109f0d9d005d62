import * as Plot from "@observablehq/plot";
import { maxQuantile } from "@poi/prob";
import { CHARACTER_WIDTH, capacityKey, capacityNear, capacityRule, figure, tickCount, type Key } from "../chart.js";
import { clip, counted, formatLoad, sentences } from "../format.js";
import type { Html } from "../html.js";
import type { MachineSummary, PlanView } from "../plan-view.js";
import { machineRows, shorten } from "../rows.js";

const MOST_SEGMENTS = 1200;

const JOB: Key = { label: "One job's mean load", colour: "var(--plan)", shape: "box" };
const COPY: Key = { label: "One copy of a job", colour: "var(--other-2)", shape: "box" };
const REST: Key = { label: "Smaller jobs together", colour: "var(--rest)", shape: "box" };
const NOISE: Key = { label: "Range of noise, 1st to 99th percentile", colour: "var(--noise)", shape: "box" };

/** It runs from `start` to `end` in load ÷ capacity. */
interface Segment {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly load: number;
  readonly key: Key;
}

/** Jobs under `leastLength` would be thinner than the line between them, so they join the rest. */
function stack(view: PlanView, summary: MachineSummary, row: number, leastLength: number): Segment[] {
  const capacity = view.capacityOf(summary.machine);
  const segments: Segment[] = [];
  let stacked = 0;
  const add = (name: string, load: number, key: Key): void => {
    segments.push({ row, start: stacked / capacity, end: (stacked + load) / capacity, name, load, key });
    stacked += load;
  };
  for (const job of summary.largestJobs) {
    if (view.shareOf(job) / capacity <= leastLength) break;
    add(view.jobName(job), view.shareOf(job), view.copiesOf(job) > 1 ? COPY : JOB);
  }
  const others = summary.jobCount - segments.length;
  if (others > 0) add(counted(others, "smaller job"), Math.max(0, view.plan.loads[summary.machine] - stacked), REST);
  return segments;
}

function noiseRange(view: PlanView, machine: number, row: number): Pick<Segment, "row" | "start" | "end"> {
  const at = (chance: number): number => maxQuantile(chance, [view.plan.loads[machine]]) / view.capacityOf(machine);
  return { row, start: at(0.01), end: at(0.99) };
}

/** Each machine's load against its capacity, stacked by job and grouped by zone. */
export function loadsSection(html: Html, view: PlanView, heading = "Load on each machine"): HTMLElement {
  const { plan, levels, ranking } = view;
  const { machines, rows, note } = machineRows(view, 840);
  const [highest, lowest] = [levels[ranking[0]], levels[ranking[ranking.length - 1]]];
  const segments = view
    .summarise(machines, Math.floor(MOST_SEGMENTS / machines.length))
    .flatMap((summary, row) => stack(view, summary, row, highest / 300));
  const noise = plan.objective === "poisson" ? machines.map((machine, row) => noiseRange(view, machine, row)) : [];
  const reach = Math.max(plan.expectedMaxLoad, ...noise.map((range) => range.end));
  const capacity = capacityNear(plan, 0, reach);
  const end = 1.02 * Math.max(reach, ...capacity) || 1;

  const kinds = [JOB, COPY, REST].filter((key) => segments.some((segment) => segment.key === key));
  const valueKey: Key = { label: view.valueName, colour: "var(--ink)", shape: "line" };
  const keys = [...kinds, ...(noise.length > 0 ? [NOISE] : []), valueKey, ...capacity.map(() => capacityKey(view))];
  const fractions =
    view.capacities && rows.rowHeight >= 15
      ? machines.map((machine) => `${formatLoad(plan.loads[machine])} ÷ ${formatLoad(view.capacityOf(machine))}`)
      : [];

  const chart = figure(html, `Each machine's ${view.measure}, stacked by job`, keys, (width) => {
    // A phone has no room for the fractions, which the assignment gives too.
    const beside = width > 600 ? fractions : [];
    const marginRight = 20 + CHARACTER_WIDTH * Math.max(0, ...beside.map((text) => text.length));
    const span = width - rows.marginLeft(width) - marginRight;
    const room = ({ start, end: stop }: Segment): number => (((stop - start) / end) * span - 10) / CHARACTER_WIDTH;
    const labelled = rows.rowHeight < 20 ? [] : segments.filter((s) => room(s) >= Math.min(s.name.length, 10));
    return {
      marginRight,
      x: { domain: [0, end], label: view.axisLabel, ticks: tickCount(span, end), grid: true },
      ...rows.plot(width, [
        Plot.rect(noise, { x1: "start", x2: "end", ...rows.band(0.04), fill: NOISE.colour, rx: 2 }),
        ...kinds.map((key) =>
          Plot.rect(
            segments.filter((segment) => segment.key === key),
            {
              x1: "start",
              x2: "end",
              ...rows.band(0.18),
              fill: key.colour,
              insetRight: 1,
              title: ({ name, load }: Segment) => `${clip(name, 60)}: ${formatLoad(load)}`,
            },
          ),
        ),
        Plot.text(labelled, {
          x: "start",
          y: rows.at(0.5),
          text: (segment: Segment) => shorten(segment.name, room(segment)),
          textAnchor: "start",
          dx: 5,
          fill: "var(--paper)",
          pointerEvents: "none",
        }),
        Plot.text(beside, {
          y: (_, row: number) => rows.at(0.5)({ row }),
          frameAnchor: "right",
          dx: marginRight,
          fill: "var(--muted)",
        }),
        Plot.ruleX([plan.expectedMaxLoad], { stroke: valueKey.colour, strokeWidth: 1.5 }),
        capacityRule(capacity),
      ]),
    };
  });

  const isOffChart = plan.capacity !== undefined && capacity.length === 0;
  const notes = sentences(
    note,
    `The mean ${view.measure} runs from ${formatLoad(lowest)} to ${formatLoad(highest)}.`,
    isOffChart && `The ${capacityKey(view).label.toLowerCase()}, ${formatLoad(plan.capacity)}, lies far to the right.`,
  );
  return html.section(heading, notes, chart);
}
