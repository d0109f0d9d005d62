import type * as Plot from "@observablehq/plot";
import type { Timeline } from "@poi/bounds";
import { figure, type Key } from "../chart.js";
import { formatLoad, sentences } from "../format.js";
import type { Html } from "../html.js";
import type { PlanView } from "../plan-view.js";
import { machineRows, type Rows } from "../rows.js";
import { TimeAxis } from "../time-axis.js";

const SHADES = 8;
const PIXELS_A_CELL = 4;
const SVG = "http://www.w3.org/2000/svg";

const colourOf = (shade: number): string => `var(--heat-${shade})`;

/** One path for each shade, with equal neighbours joined: an element for each cell would take megabytes. */
function cellsMark(
  html: Html,
  rows: Rows,
  axis: TimeAxis,
  shades: readonly (readonly number[])[],
): Plot.RenderFunction {
  return (_, { x, y }) => {
    const across = (bin: number): number => Math.round(x?.(axis.startOf(bin)) as number);
    const height = rows.rowHeight - (rows.rowHeight >= 8 ? 1 : 0);
    const outlines = new Array<string>(SHADES).fill("");
    shades.forEach((cells, row) => {
      const top = Math.round(y?.(rows.at(0)({ row })) as number);
      for (let first = 0, end = 1; end <= cells.length; end++) {
        if (cells[end] === cells[first]) continue;
        outlines[cells[first]] += `M${across(first)} ${top}H${across(end)}v${height}H${across(first)}z`;
        first = end;
      }
    });
    const group = html.document.createElementNS(SVG, "g");
    group.setAttribute("shape-rendering", "crispEdges");
    outlines.forEach((outline, shade) => {
      const path = group.appendChild(html.document.createElementNS(SVG, "path"));
      path.setAttribute("fill", colourOf(shade));
      path.setAttribute("d", outline);
    });
    return group;
  };
}

/** Machines by time. The shades split the range that is shown, so that a steady load still shows its changes. */
export function heatMapSection(html: Html, view: PlanView, timeline: Timeline): HTMLElement | undefined {
  const { machines, rows, note } = machineRows(view, 520);
  const { windows, loads } = timeline;
  let [low, high] = [Infinity, 0];
  for (const machine of machines) {
    for (let at = machine * windows; at < (machine + 1) * windows; at++) {
      low = Math.min(low, loads[at]);
      high = Math.max(high, loads[at]);
    }
  }
  if (machines.length < 2 || low === high) return undefined;
  const step = (high - low) / SHADES;
  const shadeOf = (load: number): number => Math.min(SHADES - 1, Math.floor((load - low) / step));
  const digits = 2 + Math.ceil(Math.log10(high / (high - low)));
  const keys = Array.from({ length: SHADES }, (_, shade): Key => {
    const from = formatLoad(Number((low + shade * step).toPrecision(Math.min(digits, 15))));
    return { label: shade === 0 ? `${view.axisLabel} from ${from}` : from, colour: colourOf(shade), shape: "box" };
  });

  const chart = figure(html, `A heat map of each machine's ${view.measure} over time`, keys, (width) => {
    const axis = new TimeAxis(timeline, (width - rows.marginLeft(width)) / PIXELS_A_CELL);
    const shades = machines.map((machine) => axis.highest(loads, machine * windows).map(shadeOf));
    return { x: axis.scale(width), ...rows.plot(width, [cellsMark(html, rows, axis, shades)]) };
  });
  const notes = sentences(
    note,
    "A cell shows the highest of its windows.",
    "Where the rows look alike, the machines share the busy spells.",
  );
  return html.section("Each machine over time", notes, chart);
}
