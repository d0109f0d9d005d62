// Joins the panels: the files are read, then solved or rebalanced. A saved plan is verified at once.
import { STYLES } from "@poi/report/elements";
import { controlFor } from "./faults.js";
import { byId, clearErrors, FieldError, setControls, showError, textIn } from "./fields.js";
import { readOptions, resetPanel, showReading, showSummary, watchOptions } from "./jobs-panel.js";
import type { Contents, Fault, Input, Reading, Survey } from "./messages.js";
import { showOffers } from "./offers.js";
import { clearOutcome, run } from "./outcome-panel.js";
import { readRules, ruleColumns, setRules } from "./rules-panel.js";
import { chosenFormat, readSettings, showMachines } from "./settings.js";
import { setSideFiles, sideFiles, watchSideFiles } from "./side-files.js";
import { watchSources, type Source } from "./sources.js";
import { startTask, type Task } from "./task.js";

const settingsForm = byId("settings", HTMLFormElement);
const setup = byId("setup", HTMLElement);

let source: Source | undefined;
let reading: Reading | undefined;
let reader: Task | undefined;
/** Solve was pressed while the file was still being read. */
let solveWhenRead = false;
/** What a file suggests is taken once, so that it cannot undo a choice of the user's. */
let hasSuggested = false;

function showingFieldErrors(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    showError(error.control, error.message);
    error.control.focus();
  }
}

/** For an error of a run, which the user is waiting for. */
function showFault(fault: Fault): boolean {
  const control = controlFor(fault);
  if (control) showError(control, fault.message);
  control?.focus();
  return control !== undefined;
}

function start(
  name: "solve" | "verify",
  { file }: Source,
  { contents, notes }: Survey,
  options: Input["options"],
): void {
  const files = { ...sideFiles(), [contents === "history" ? "history" : "jobs"]: file };
  run({ name, input: { files, options: { ...readOptions(), ...options } } }, { title: file.name, notes, showFault });
}

function solve(): void {
  clearErrors(settingsForm);
  solveWhenRead = reader !== undefined;
  if (solveWhenRead) return;
  const survey = reading?.result;
  if (!source || !survey || !("contents" in survey)) {
    throw new FieldError(byId("solve", HTMLElement), "First give a table of jobs in step 1.");
  }
  clearErrors(setup);
  start("solve", source, survey, { ...readRules(), ...readSettings(survey.jobs) });
}

function takeReading(from: Source, next: Reading): void {
  const { result, clusterSize } = next;
  const [isFirst, wasAsked] = [!hasSuggested, solveWhenRead];
  reader = undefined;
  reading = next;
  showReading(from.file, next);
  showOffers(next, sideFiles());
  if (!("contents" in result)) {
    showError(controlFor(result) ?? from.control, result.message);
    return;
  }
  hasSuggested = true;
  showMachines(clusterSize ?? (isFirst ? result.machines : undefined), sideFiles().cluster !== undefined);
  if (isFirst && result.suggested && !from.example?.settings) {
    setControls(result.suggested);
    read();
    solveWhenRead = wasAsked;
  } else if (wasAsked) showingFieldErrors(solve);
  else if (result.contents === "plan") start("verify", from, result, { format: chosenFormat() });
}

/** What was read or solved before no longer matches the page, so it goes. */
function read(): void {
  reader?.cancel();
  reader = reading = undefined;
  solveWhenRead = false;
  clearOutcome();
  clearErrors(settingsForm);
  const from = source;
  if (!from) return;
  showSummary(from.file.name);
  const files = { ...sideFiles(), jobs: from.file };
  const options = { ...readOptions(), keep: ruleColumns() };
  reader = startTask(
    { name: "read", input: { files, options, contents: textIn("contents") as Contents | undefined } },
    {
      onDone: (next) => takeReading(from, next),
      onFailure: (result) => takeReading(from, { result, columns: [], rateColumns: [] }),
    },
  );
  showSummary(`Reading ${from.file.name}…`);
}

/** The user's own machines and settings stay for their next file. An example brings its own, and takes them along. */
function takeSource(next: Source | undefined): void {
  const example = next?.example;
  resetPanel();
  if (example ?? source?.example) settingsForm.reset();
  setSideFiles(example ?? (source?.example ? {} : { cluster: sideFiles().cluster }));
  showMachines(undefined, sideFiles().cluster !== undefined);
  setControls({ format: "", drain: "", moveCost: "", ...example?.settings });
  setRules(example?.rules ?? []);
  source = next;
  hasSuggested = false;
  showOffers(undefined, sideFiles());
  read();
}

document.head.append(Object.assign(document.createElement("style"), { textContent: STYLES }));
watchSources(takeSource);
watchOptions(() => showingFieldErrors(read));
watchSideFiles(() => showingFieldErrors(read));
settingsForm.addEventListener("change", ({ target }) => {
  if (!reading) return;
  showOffers(reading, sideFiles());
  // A saved plan is handed on as it is, with no solve to wait for.
  const isSaved = "contents" in reading.result && reading.result.contents === "plan";
  if (isSaved && target === byId("format", HTMLElement)) showingFieldErrors(read);
});
settingsForm.addEventListener("submit", (event) => {
  event.preventDefault();
  showingFieldErrors(solve);
});
