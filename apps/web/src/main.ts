// Joins the panels: a file is read, then solved or, if it is a saved plan, verified.
import type { JobTable } from "@poi/io";
import { STYLES } from "@poi/report/elements";
import { byId, clearErrors, FieldError, showError } from "./fields.js";
import { readOptions, resetPanel, showFault, showJobs, showSummary, watchOptions } from "./jobs-panel.js";
import type { Reading } from "./messages.js";
import { clearOutcome, run } from "./outcome-panel.js";
import { readSettings, suggestMachines } from "./settings.js";
import { watchSources, type Source } from "./sources.js";
import { startTask, type Task } from "./task.js";

const settingsForm = byId("settings", HTMLFormElement);

let source: Source | undefined;
let jobs: JobTable | undefined;
let reader: Task | undefined;
/** Solve was pressed while the file was still being read. */
let solveWhenRead = false;

function showingFieldErrors(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    showError(error.control, error.message);
    error.control.focus();
  }
}

function solve(): void {
  clearErrors(settingsForm);
  solveWhenRead = reader !== undefined;
  if (solveWhenRead) return;
  if (!source || !jobs) throw new FieldError(byId("solve", HTMLElement), "First give a table of jobs in step 1.");
  run({ name: "solve", input: { jobs, settings: readSettings(jobs.rates.length) } }, source.file.name);
}

function takeReading(from: Source, reading: Reading): void {
  reader = undefined;
  if (reading.kind === "plan") {
    showSummary(`${from.file.name} is a saved plan`);
    run({ name: "verify", input: reading.plan }, from.file.name);
  } else if (reading.kind === "fault") {
    showFault(from, reading.fault, reading.columns);
  } else {
    jobs = reading.jobs;
    showJobs(from, jobs);
    if (jobs.machines !== undefined) suggestMachines(jobs.machines);
    if (solveWhenRead) showingFieldErrors(solve);
  }
}

/** What was read or solved before no longer matches the page, so it goes. */
function read(): void {
  reader?.cancel();
  reader = jobs = undefined;
  solveWhenRead = false;
  clearOutcome();
  clearErrors(settingsForm);
  const from = source;
  if (!from) return;
  showSummary(from.file.name);
  reader = startTask(
    { name: "read", input: { file: from.file, options: readOptions() } },
    {
      onDone: (reading) => takeReading(from, reading),
      onFailure: (message) => takeReading(from, { kind: "fault", fault: { message }, columns: [] }),
    },
  );
  showSummary(`Reading ${from.file.name}…`);
}

document.head.append(Object.assign(document.createElement("style"), { textContent: STYLES }));
watchSources((next) => {
  source = next;
  resetPanel();
  if (next?.machines !== undefined) suggestMachines(next.machines);
  read();
});
watchOptions(() => showingFieldErrors(read));
settingsForm.addEventListener("submit", (event) => {
  event.preventDefault();
  showingFieldErrors(solve);
});
