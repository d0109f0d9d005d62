import { formatLoad } from "./format.js";

export type Child = Node | string | undefined;

/** Builds elements. A string always becomes a text node, so no name can turn into markup. */
export class Html {
  constructor(readonly document: Document) {}

  /** `selector` is a tag with any classes, as in `p.note`. */
  element(selector: string, ...children: Child[]): HTMLElement {
    const [tag, ...classes] = selector.split(".");
    const element = this.document.createElement(tag);
    if (classes.length > 0) element.className = classes.join(" ");
    element.append(...children.filter((child) => child !== undefined));
    return element;
  }

  section(heading: string, note: string | undefined, ...children: Child[]): HTMLElement {
    const noteElement = note ? this.element("p.note", note) : undefined;
    return this.element("section", this.element("h2", heading), noteElement, ...children);
  }

  /** A cell's content with a smaller line under it, which spares a narrow screen a column. */
  withAside(main: Child, aside: string | undefined): Child {
    return aside ? this.element("div", main, this.element("small.aside", aside)) : main;
  }

  /** A row of key figures. */
  figures(figures: readonly (readonly string[])[]): HTMLElement {
    const tiles = figures.map(([name, value, note]) =>
      this.element("div", this.element("dt", name), this.element("dd.value", value), this.element("dd.note", note)),
    );
    return this.element("dl.figures", ...tiles);
  }

  /** The first few of `total` short items, in a flow. */
  chips(items: readonly (readonly Child[])[], total: number): HTMLElement {
    const more =
      total > items.length ? this.element("li.more", `and ${formatLoad(total - items.length)} more`) : undefined;
    return this.element("ul.jobs", ...items.map((item) => this.element("li", ...item)), more);
  }

  /** A bar that is filled to `share`, with the same in words. */
  meter(share: number, text: string): HTMLElement {
    const fill = this.element("span");
    fill.setAttribute("style", `width:${(100 * Math.min(share, 1)).toFixed(1)}%`);
    return this.element("div.meter", this.element("span.track", fill), text);
  }

  /** A table that scrolls sideways, by keyboard too, where the screen is too narrow for it. */
  table(label: string, columns: readonly Column[], rows: readonly (readonly Child[])[]): HTMLElement {
    const row = (tag: string, cells: readonly Child[]): HTMLElement =>
      this.element("tr", ...cells.map((cell, k) => this.element(`${tag}.${columns[k].kind}`, cell)));
    const headings = columns.map(({ heading }) => heading);
    const head = this.element("thead", row("th", headings));
    const body = this.element("tbody", ...rows.map((cells) => row("td", cells)));
    const frame = this.element("div.table", this.element("table", head, body));
    frame.setAttribute("role", "group");
    frame.setAttribute("aria-label", label);
    frame.setAttribute("tabindex", "0");
    return frame;
  }
}

export interface Column {
  readonly heading: string;
  readonly kind: "name" | "number" | "text" | "gauge";
}
