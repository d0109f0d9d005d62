// Shows how a table was read, and takes corrections.
import type { ProblemOptions } from "@poi/io";
import { byId, clearErrors, isChecked, noteElement, numberIn, offerColumns, textElement, textIn } from "./fields.js";
import type { Reading } from "./messages.js";
import { offerRuleColumns } from "./rules-panel.js";

const panel = byId("jobs", HTMLElement);
const reading = byId("reading", HTMLElement);
const form = byId("columns", HTMLFormElement);
const preview = byId("preview", HTMLTableElement);

/** Each control's id is the name of its option. @throws FieldError */
export function readOptions(): ProblemOptions {
  const fill = textIn("fillMissing");
  return {
    jobColumn: textIn("jobColumn"),
    rateColumn: textIn("rateColumn"),
    machineColumn: textIn("machineColumn"),
    each: textIn("each"),
    decimal: textIn("decimal") as ProblemOptions["decimal"],
    dateOrder: textIn("dateOrder") as ProblemOptions["dateOrder"],
    delimiter: textIn("delimiter"),
    encoding: textIn("encoding"),
    sheet: textIn("sheet"),
    headerRow: numberIn("headerRow", (row) => Number.isInteger(row) && row >= 0, "Enter a row's number, or 0."),
    scale: numberIn("scale", (scale) => scale > 0, "Enter a number above 0."),
    skipMissing: isChecked("skipMissing"),
    fillMissing: fill === "0" ? 0 : (fill as ProblemOptions["fillMissing"]),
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
  byId("notes", HTMLElement).replaceChildren(...notes.map(noteElement));
}

/** The first choice of a column leaves it to be detected, and says which that gave. */
function offerDetected(id: string, columns: readonly string[], taken: string | undefined): void {
  const select = byId(id, HTMLSelectElement);
  offerColumns(select, columns, taken && select.value === "" ? `${taken} (detected)` : "Detect");
}

export function showReading({ name }: File, { result, columns, rateColumns }: Reading): void {
  const survey = "contents" in result ? result : undefined;
  showSummary(survey ? `${name}: ${survey.size}` : `${name} could not be read`, survey?.notes);
  const rows = (survey?.preview ?? []).map((cells) => {
    const row = document.createElement("tr");
    row.append(...cells.map((cell) => textElement("td", String(cell))));
    return row;
  });
  preview.tBodies[0].replaceChildren(...rows);
  preview.hidden = rows.length === 0;
  form.hidden = false;

  const taken = survey?.columns;
  offerDetected("jobColumn", columns, taken?.job.join(" + "));
  offerDetected("rateColumn", rateColumns, preview.hidden ? undefined : taken?.rate);
  offerDetected("machineColumn", columns, taken?.machine);
  offerColumns(byId("each", HTMLSelectElement), columns, "No: it is all one problem");
  offerColumns(byId("moveCost", HTMLSelectElement), columns, "Every move counts 1");
  offerRuleColumns(columns);
}
