// Finding the page's elements, reading numbers from them, and showing an error beside its cause.

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${kind.name} #${id}`);
  return element;
}

/** A fault in what a control holds. */
export class FieldError extends Error {
  constructor(
    readonly control: HTMLElement,
    message: string,
  ) {
    super(message);
  }
}

/** The control's own line for errors, which is made on first use and read out with the control. */
function errorLine(control: HTMLElement): HTMLElement {
  const id = `${control.id}-error`;
  const existing = document.getElementById(id);
  if (existing) return existing;
  const line = Object.assign(document.createElement("p"), { id, className: "error", role: "alert" });
  control.closest(".field")?.append(line);
  control.setAttribute("aria-describedby", `${id} ${control.getAttribute("aria-describedby") ?? ""}`.trim());
  return line;
}

export function showError(control: HTMLElement, message: string): void {
  errorLine(control).textContent = message.charAt(0).toUpperCase() + message.slice(1);
  if (control.matches("input, select, textarea")) control.ariaInvalid = "true";
  control.closest("details")?.setAttribute("open", "");
}

export function clearErrors(area: HTMLElement): void {
  for (const line of area.querySelectorAll(".error")) line.textContent = "";
  for (const control of area.querySelectorAll("[aria-invalid]")) control.ariaInvalid = null;
}

/**
 * The number in a text box, or undefined if it is blank. A comma is read as a decimal mark only after a lone 0,
 * where it cannot be a thousands mark; some phones' keypads have no point.
 *
 * @throws FieldError with `advice` unless the number is `acceptable`.
 */
export function numberIn(id: string, acceptable: (value: number) => boolean, advice: string): number | undefined {
  const input = byId(id, HTMLInputElement);
  const text = input.value.trim().replace(/^0,/, "0.");
  if (text === "") return undefined;
  if (!Number.isFinite(Number(text)) || !acceptable(Number(text))) throw new FieldError(input, advice);
  return Number(text);
}

/** The trimmed text of a box or the choice of a list, or undefined if it is blank. */
export function textIn(id: string): string | undefined {
  const control = byId(id, HTMLElement) as HTMLInputElement | HTMLSelectElement;
  return (control instanceof HTMLInputElement ? control.value.trim() : control.value) || undefined;
}

export const isChecked = (id: string): boolean => byId(id, HTMLInputElement).checked;

/** A control that the data does not call for is hidden, and what it holds does not count. */
export const isOffered = (id: string): boolean => byId(id, HTMLElement).closest("[hidden]") === null;

export const textElement = (tag: string, textContent: string): HTMLElement =>
  Object.assign(document.createElement(tag), { textContent });

/** The page has a control where a note would send the user to one of the command's flags. */
export const noteElement = (note: string): HTMLElement => textElement("li", note.replace(/ Choose with --\S+$/, ""));

/** Lists the columns after a first choice of none, and keeps what was chosen if it is still there. */
export function offerColumns(select: HTMLSelectElement, columns: readonly string[], none: string): void {
  // A repeated heading would always mean its first column, so the later ones go by number.
  const values = columns.map((column, k) => (columns.indexOf(column) === k ? column : String(k + 1)));
  const chosen = values.includes(select.value) ? select.value : "";
  select.replaceChildren(new Option(none, ""), ...columns.map((column, k) => new Option(column, values[k])));
  select.value = chosen;
}

/** Sets a control. A list gains the choice if it lacks it, as it does until its table has been read. */
export function setControl(control: HTMLElement, value: string | boolean): void {
  if (typeof value === "boolean") {
    (control as HTMLInputElement).checked = value;
    return;
  }
  const isNew = control instanceof HTMLSelectElement && ![...control.options].some((each) => each.value === value);
  if (isNew) control.add(new Option(value));
  (control as HTMLInputElement).value = value;
}

export function setControls(values: Readonly<Record<string, string | boolean>>): void {
  for (const [id, value] of Object.entries(values)) setControl(byId(id, HTMLElement), value);
}
