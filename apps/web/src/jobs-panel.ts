// Shows how a table was read, and takes corrections.
import type { JobTable, ReadOptions } from "@poi/io";
import { byId, clearErrors, numberIn, showError } from "./fields.js";
import type { Fault } from "./messages.js";
import type { Source } from "./sources.js";

const PREVIEW_ROWS = 3;

const panel = byId("jobs", HTMLElement);
const reading = byId("reading", HTMLElement);
const form = byId("columns", HTMLFormElement);
const preview = byId("preview", HTMLTableElement);
const jobColumn = byId("jobColumn", HTMLSelectElement);
const rateColumn = byId("rateColumn", HTMLSelectElement);

const textElement = (tag: string, textContent: string): HTMLElement =>
  Object.assign(document.createElement(tag), { textContent });

/** Each control's id is the name of its option. @throws FieldError */
export function readOptions(): ReadOptions {
  const choice = (id: string): string | undefined => byId(id, HTMLSelectElement).value || undefined;
  const text = (id: string): string | undefined => byId(id, HTMLInputElement).value.trim() || undefined;
  return {
    jobColumn: choice("jobColumn"),
    rateColumn: choice("rateColumn"),
    decimal: choice("decimal") as ReadOptions["decimal"],
    delimiter: choice("delimiter"),
    encoding: text("encoding"),
    sheet: text("sheet"),
    headerRow: numberIn("headerRow", (row) => Number.isInteger(row) && row >= 0, "Enter a row's number, or 0."),
    scale: numberIn("scale", (scale) => scale > 0, "Enter a number above 0."),
    skipMissing: byId("skipMissing", HTMLInputElement).checked,
  };
}

export function watchOptions(onChange: () => void): void {
  form.addEventListener("change", onChange);
}

/** A new file starts from what can be detected, not from the last file's corrections. */
export function resetPanel(): void {
  form.reset();
  form.querySelector("details")?.removeAttribute("open");
  clearErrors(panel);
  reading.hidden = form.hidden = true;
}

export function showSummary(summary: string, notes: readonly string[] = []): void {
  clearErrors(panel);
  reading.hidden = false;
  byId("summary", HTMLElement).textContent = summary;
  byId("notes", HTMLElement).replaceChildren(...notes.map((note) => textElement("li", note)));
}

/** The first choice leaves the column to be detected, and says which that gave. */
function offerColumns(select: HTMLSelectElement, columns: readonly string[], taken: string | undefined): void {
  // A repeated heading would always mean its first column, so the later ones go by number.
  const values = columns.map((column, k) => (columns.indexOf(column) === k ? column : String(k + 1)));
  const chosen = values.includes(select.value) ? select.value : "";
  const detect = new Option(taken && chosen === "" ? `${taken} (detected)` : "Detect", "");
  select.replaceChildren(detect, ...columns.map((column, k) => new Option(column, values[k])));
  select.value = chosen;
}

export function showJobs({ file }: Source, { names, rates, columns, notes }: JobTable): void {
  showSummary(`${file.name}: ${rates.length.toLocaleString("en-US")} ${rates.length === 1 ? "job" : "jobs"}`, notes);
  offerColumns(jobColumn, columns.all, columns.job.join(" + "));
  offerColumns(rateColumn, columns.all, columns.rate);
  const rows = names.slice(0, PREVIEW_ROWS).map((name, job) => {
    const row = document.createElement("tr");
    row.append(textElement("td", name), textElement("td", String(rates[job])));
    return row;
  });
  preview.tBodies[0].replaceChildren(...rows);
  form.hidden = preview.hidden = false;
}

/** The message goes beside the option that would settle it, or else beside where the file came in. */
export function showFault({ file, control }: Source, { message, option }: Fault, columns: readonly string[]): void {
  showSummary(`${file.name} could not be read`);
  offerColumns(jobColumn, columns, undefined);
  offerColumns(rateColumn, columns, undefined);
  form.hidden = false;
  preview.hidden = true;
  const remedy = form.elements.namedItem(option ?? "");
  showError(remedy instanceof HTMLElement ? remedy : control, message);
}
