// Shows a solve or a verification while it runs, then its result.
import type { Progress } from "@poi/ptas";
import { planElement, progressElement } from "@poi/report/elements";
import { byId, clearErrors, showError } from "./fields.js";
import type { DownloadFormat, Outcome, Request } from "./messages.js";
import { startTask, type Task } from "./task.js";

const REDRAW_MILLISECONDS = 250;
const FORMATS: readonly DownloadFormat[] = ["csv", "json", "html"];
const WORDS = {
  solve: { running: "Solving…", stop: "Stop and keep the best plan", done: "The plan is ready." },
  verify: { running: "Verifying the saved plan…", stop: "Stop verifying", done: "The checks have ended." },
};

const panel = byId("outcome", HTMLElement);
const status = byId("status", HTMLElement);
const stop = byId("stop", HTMLButtonElement);
const downloads = byId("downloads", HTMLElement);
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
  for (const area of [status, progress, result]) area.replaceChildren();
}

function download(outcome: Outcome, format: DownloadFormat): void {
  clearErrors(panel);
  startTask(
    { name: "write", input: { outcome, format } },
    {
      onDone(file) {
        const href = URL.createObjectURL(file);
        Object.assign(document.createElement("a"), { href, download: `plan.${format}` }).click();
        // No event tells when the browser has finished with the address.
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      },
      onFailure: (message) => showError(panel, message),
    },
  );
}

function showOutcome(outcome: Outcome): void {
  result.replaceChildren(planElement(document, outcome));
  downloads.hidden = outcome.verification?.status === "false";
  for (const format of FORMATS) byId(`download-${format}`, HTMLElement).onclick = () => download(outcome, format);
}

export function run(request: Request<"solve"> | Request<"verify">, title: string): void {
  clearOutcome();
  const words = WORDS[request.name];
  const history: Progress[] = [];
  let lastDrawn = -Infinity;
  task = startTask<"solve" | "verify">(request, {
    onProgress(sample) {
      history.push(sample);
      if (performance.now() - lastDrawn < REDRAW_MILLISECONDS) return;
      progress.replaceChildren(progressElement(document, history));
      lastDrawn = performance.now();
    },
    onDone(outcome) {
      clearOutcome();
      status.textContent = words.done;
      showOutcome({ ...outcome, title, history });
      if (document.activeElement === panel) panel.scrollIntoView();
    },
    onFailure(message) {
      clearOutcome();
      showError(panel, message);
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
