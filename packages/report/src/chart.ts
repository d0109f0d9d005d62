import * as Plot from "@observablehq/plot";
import type { Html } from "./html.js";
import type { Report } from "./report.js";

/** Each chart is drawn twice and CSS shows the one that fits, so its text stays legible with no script. */
const WIDTHS = { wide: 880, narrow: 380 };

/** About the mean width of a character of a label, in pixels. */
export const CHARACTER_WIDTH = 6.8;

export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly shape: "box" | "line" | "dashes";
}

export const CAPACITY_KEY: Key = { label: "Capacity", colour: "var(--bad)", shape: "dashes" };

/** The plan's capacity, unless drawing it would squeeze the values from `low` to `high` into a corner. */
export function capacityNear({ plan: { capacity } }: Report, low: number, high: number): number[] {
  const reach = 2 * (high - low);
  return capacity !== undefined && capacity >= low - reach && capacity <= high + reach ? [capacity] : [];
}

export function capacityRule(capacity: readonly number[]): Plot.Markish {
  return Plot.ruleX(capacity, { stroke: CAPACITY_KEY.colour, strokeWidth: 2, strokeDasharray: "6 4" });
}

/** As many ticks as fit in `width` when the labels are as long as that of `largest`. */
export function tickCount(width: number, largest: number): number {
  const labelWidth = Math.round(largest).toLocaleString("en-US").length * CHARACTER_WIDTH;
  return Math.max(1, Math.floor(width / Math.max(80, 2 * labelWidth)));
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
