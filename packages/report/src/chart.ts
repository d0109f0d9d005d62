import * as Plot from "@observablehq/plot";
import { clip } from "./format.js";
import type { Html } from "./html.js";
import type { PlanView } from "./plan-view.js";
import type { AnyReportedPlan } from "./report.js";

/** Each chart is drawn twice and CSS shows the one that fits, so its text stays legible with no script. */
const WIDTHS = { wide: 880, narrow: 380 };

/** About the mean width of a character of a label, in pixels. */
export const CHARACTER_WIDTH = 6.8;

export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly shape: "box" | "line" | "dashes" | "dot";
}

export const PLAN_KEY: Key = { label: "This plan", colour: "var(--plan)", shape: "line" };

const OTHER_COLOURS = ["var(--other-1)", "var(--other-2)", "var(--other-3)", "var(--other-4)", "var(--muted)"];

export function baselineKey(label: string, position: number): Key {
  return { label: clip(label), colour: OTHER_COLOURS[position % OTHER_COLOURS.length], shape: "dashes" };
}

const CAPACITY_COLOUR = "var(--bad)";

/** Machines with capacities of their own leave the word to those. */
export function capacityKey({ capacities }: PlanView): Key {
  return { label: capacities ? "Level not to pass" : "Capacity", colour: CAPACITY_COLOUR, shape: "dashes" };
}

/** The plan's capacity, unless drawing it would squeeze the values from `low` to `high` into a corner. */
export function capacityNear({ capacity }: AnyReportedPlan, low: number, high: number): number[] {
  const reach = 2 * (high - low);
  return capacity !== undefined && capacity >= low - reach && capacity <= high + reach ? [capacity] : [];
}

export function capacityRule(capacity: readonly number[]): Plot.Markish {
  return Plot.ruleX(capacity, { stroke: CAPACITY_COLOUR, strokeWidth: 2, strokeDasharray: "6 4" });
}

/** As many ticks as fit in `width` when the labels are as long as that of `largest`. */
export function tickCount(width: number, largest: number): number {
  const labelWidth = Math.round(largest).toLocaleString("en-US").length * CHARACTER_WIDTH;
  return Math.max(1, Math.floor(width / Math.max(80, 2 * labelWidth)));
}

/** At most `most` items, at even steps, with the first and the last. */
export function evenSample<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  const step = (items.length - 1) / Math.max(1, most - 1);
  return Array.from({ length: most }, (_, at) => items[Math.round(at * step)]);
}

/** `description` is what a screen reader says in place of the picture. */
export function figure(
  html: Html,
  description: string,
  keys: readonly Key[],
  optionsAt: (width: number) => Plot.PlotOptions,
): HTMLElement {
  const legend = keys.map(({ label, colour, shape }) => {
    const swatch = html.element(`span.swatch.${shape}`);
    swatch.setAttribute("style", `color:${colour}`);
    return html.element("li", swatch, label);
  });
  const drawings = Object.entries(WIDTHS).map(([name, width]) => {
    const svg = Plot.plot({ document: html.document, width, marginBottom: 42, ...optionsAt(width) });
    // Plot labels groups that have no role, and adds a style sheet of its own; the page has both already.
    for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
    svg.querySelector("style")?.remove();
    svg.setAttribute("class", name);
    svg.setAttribute("role", "img");
    svg.setAttribute("aria-label", description);
    return svg;
  });
  return html.element("figure", legend.length > 0 ? html.element("ul.legend", ...legend) : undefined, ...drawings);
}
