// The vertical layout of a chart with a row for each machine or group. Positions are in pixels from its top.
import * as Plot from "@observablehq/plot";
import { CHARACTER_WIDTH, evenSample } from "./chart.js";
import { clip, counted } from "./format.js";
import type { PlanView } from "./plan-view.js";

export const MOST_ROWS = 128;
/** How many rows stand for the others when there are more than that. */
export const SAMPLED_ROWS = 32;
const SAMPLED_ZONES = 8;
/** The least height of a row that has room for text. */
const TEXT_HEIGHT = 15;
const HEADING_HEIGHT = 24;

/** Rows that stand together, under a heading if they have one. */
interface Block {
  readonly heading?: string;
  readonly labels: readonly string[];
}

interface Label {
  readonly y: number;
  readonly text: string;
}

export class Rows {
  readonly rowHeight: number;
  private readonly height: number;
  private readonly tops: number[] = [];
  private readonly labels: Label[] = [];
  private readonly headings: Label[] = [];

  /** The rows share `room`, within the heights at which they can be told apart. */
  constructor(blocks: readonly Block[], room: number) {
    const count = blocks.reduce((rows, { labels }) => rows + labels.length, 0);
    this.rowHeight = Math.min(32, Math.max(5, Math.floor(room / count)));
    const stride = Math.ceil(TEXT_HEIGHT / this.rowHeight);
    let y = 0;
    for (const { heading, labels } of blocks) {
      if (heading !== undefined) {
        this.headings.push({ y: y + HEADING_HEIGHT / 2 + 2, text: heading });
        y += HEADING_HEIGHT;
      }
      labels.forEach((text, row) => {
        if (row % stride === 0) this.labels.push({ y: y + this.rowHeight / 2, text });
        this.tops.push(y);
        y += this.rowHeight;
      });
    }
    this.height = y;
  }

  /** A channel: the height at `fraction` of the way down a datum's row. */
  at(fraction: number): (datum: { readonly row: number }) => number {
    return ({ row }) => this.tops[row] + fraction * this.rowHeight;
  }

  /** The channels of a bar, with a margin of `inset` rows above and below. */
  band(inset: number): Pick<Plot.RectOptions, "y1" | "y2"> {
    return { y1: this.at(inset), y2: this.at(1 - inset) };
  }

  marginLeft(width: number): number {
    return 16 + CHARACTER_WIDTH * Math.max(...this.labels.map(({ text }) => shorten(text, width / 30).length));
  }

  /** The chart's options, with the labels drawn beside `marks`. */
  plot(width: number, marks: readonly Plot.Markish[]): Plot.PlotOptions {
    const marginLeft = this.marginLeft(width);
    const label = (length: number): Plot.TextOptions => ({
      y: "y",
      text: ({ text }: Label) => shorten(text, length),
      frameAnchor: "left",
    });
    return {
      height: this.height + 48,
      marginTop: 6,
      marginLeft,
      y: { type: "linear", domain: [this.height, 0], axis: null },
      marks: [
        ...marks,
        Plot.text(this.labels, { ...label(width / 30), textAnchor: "end", dx: -6 }),
        Plot.text(this.headings, {
          ...label(width / 9),
          dx: -marginLeft,
          fontWeight: 650,
          fill: "var(--ink)",
          stroke: "var(--paper)",
        }),
      ],
    };
  }
}

/** On one line. */
export const shorten = (text: string, length: number): string => clip(text.replace(/\s+/g, " "), Math.floor(length));

/** The machines that a chart shows, in order, with their rows and a sentence on how they were chosen. */
export function machineRows(view: PlanView, room: number): { machines: number[]; rows: Rows; note: string } {
  const { ranking, zones } = view;
  const isWhole = ranking.length + 3 * zones.length <= MOST_ROWS;
  const all = zones.length > 0 ? zones : [{ name: undefined, machines: ranking }];
  const some = isWhole ? all : evenSample<(typeof all)[number]>(all, SAMPLED_ZONES);
  const shown = some.map(({ name, machines }) => ({
    heading: name,
    machines: isWhole ? machines : evenSample(machines, Math.floor(SAMPLED_ROWS / some.length)),
  }));
  const blocks = shown.map(({ heading, machines }) => ({
    heading,
    labels: machines.map((machine) => view.machineName(machine)),
  }));
  const machines = shown.flatMap((block) => block.machines);

  const order = view.capacities ? ["fullest", "emptiest"] : ["heaviest", "lightest"];
  let note = `The ${order[0]} ${zones.length > 0 ? "of each zone comes" : "come"} first.`;
  if (machines.length < ranking.length) {
    const where =
      some.length < all.length ? ` in ${some.length} of the ${counted(all.length, "zone")}` : " in each zone";
    const steps = `at even steps from the ${order[0]} to the ${order[1]}${zones.length > 0 ? where : ""}`;
    note = `${machines.length} of the ${counted(ranking.length, "machine")}, ${steps}.`;
  }
  return { machines, rows: new Rows(blocks, room), note };
}
