type Child = Node | string | undefined;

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
    const noteElement = note === undefined ? undefined : this.element("p.note", note);
    return this.element("section", this.element("h2", heading), noteElement, ...children);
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
  readonly kind: "name" | "number" | "text";
}
