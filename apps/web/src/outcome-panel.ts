// Shows a solve or a verification while it runs, then its result.
import type { Progress } from "@poi/ptas";
import { planElement, progressElement } from "@poi/report/elements";
import { byId, clearErrors, noteElement, showError, textElement } from "./fields.js";
import type { DownloadFormat, Fault, Outcome, Request } from "./messages.js";
import { reportOf } from "./outcome.js";
import { startTask, type Task } from "./task.js";

const REDRAW_MILLISECONDS = 250;
const FORMATS: readonly DownloadFormat[] = ["csv", "xlsx", "json", "html"];
const WORDS = {
  solve: { running: "Solving…", stop: "Stop and keep the best plan", done: "The plan is ready." },
  verify: { running: "Verifying the saved plan…", stop: "Stop verifying", done: "The checks have ended." },
};

const panel = byId("outcome", HTMLElement);
const status = byId("status", HTMLElement);
const stop = byId("stop", HTMLButtonElement);
const downloads = byId("downloads", HTMLElement);
const notes = byId("outcome-notes", HTMLElement);
const progress = byId("progress", HTMLElement);
const result = byId("result", HTMLElement);

let task: Task | undefined;

/** Ends any run, and empties the panel. */
export function clearOutcome(): void {
  task?.cancel();
  task = undefined;
  // A button that is hidden while it has the focus would send the keyboard back to the top of the page.
  if (panel.contains(document.activeElement)) panel.focus({ preventScroll: true });
  stop.hidden = downloads.hidden = true;
  clearErrors(panel);
  for (const area of [status, notes, progress, result]) area.replaceChildren();
}

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // No event tells when the browser has finished with the address.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function download(outcome: Outcome, format: DownloadFormat): void {
  clearErrors(panel);
  startTask(
    { name: "write", input: { outcome, format } },
    { onDone: (file) => save(file, `plan.${format}`), onFailure: ({ message }) => showError(panel, message) },
  );
}

/** `shown` are the notes that the page has given already. */
function showOutcome(outcome: Outcome, shown: readonly string[]): void {
  const { answers, system } = outcome;
  result.replaceChildren(planElement(document, reportOf(outcome)));
  const fresh = [...outcome.notes.filter((note) => !shown.includes(note)), ...(system?.notes ?? [])];
  notes.replaceChildren(...fresh.map(noteElement));

  downloads.hidden = answers.some(({ verification }) => verification?.status === "false");
  for (const format of FORMATS) byId(`download-${format}`, HTMLElement).onclick = () => download(outcome, format);
  const systemButton = byId("download-system", HTMLElement);
  const { text, fileName = "" } = system ?? {};
  systemButton.hidden = text === undefined;
  systemButton.textContent = `Download ${fileName}`;
  systemButton.onclick = () => save(new Blob([text ?? ""]), fileName);
}

/** Groups differ in scale, so their values make no chart together. */
function groupsProgress(gaps: ReadonlyMap<number, number>): HTMLElement {
  const widest = [...gaps.values()].reduce((a, b) => Math.max(a, b));
  const gap = widest.toLocaleString("en-US", { style: "percent", maximumSignificantDigits: 3, roundingMode: "ceil" });
  return textElement("p", `Groups with a plan: ${gaps.size}. The widest gap is ${gap}.`);
}

interface Context {
  readonly title: string;
  readonly notes: readonly string[];
  /** Shows an error beside its cause, and says whether it found that. */
  readonly showFault: (fault: Fault) => boolean;
}

export function run(request: Request<"solve"> | Request<"verify">, context: Context): void {
  clearOutcome();
  const words = WORDS[request.name];
  const history: Progress[] = [];
  const gaps = new Map<number, number>();
  let lastDrawn = -Infinity;
  task = startTask<"solve" | "verify">(request, {
    onProgress(sample, group) {
      if (group === undefined) history.push(sample);
      else gaps.set(group, sample.gap);
      if (performance.now() - lastDrawn < REDRAW_MILLISECONDS) return;
      progress.replaceChildren(group === undefined ? progressElement(document, history) : groupsProgress(gaps));
      lastDrawn = performance.now();
    },
    onDone(outcome) {
      clearOutcome();
      status.textContent = words.done;
      showOutcome({ ...outcome, title: context.title, history }, context.notes);
      if (document.activeElement === panel) panel.scrollIntoView();
    },
    onFailure(fault) {
      clearOutcome();
      if (!context.showFault(fault)) showError(panel, fault.message);
    },
  });

  status.textContent = words.running;
  stop.textContent = words.stop;
  stop.hidden = false;
  stop.onclick = () => {
    status.textContent = "Stopping…";
    task?.stop();
  };
  panel.focus({ preventScroll: true });
  panel.scrollIntoView({ block: "nearest" });
}
