import type { Controls, Fault, Reply, Request, Tasks } from "./messages.js";

interface Listeners<Name extends keyof Tasks> {
  readonly onDone: (output: Tasks[Name]["output"]) => void;
  readonly onFailure: (fault: Fault) => void;
  readonly onProgress?: Controls["onProgress"];
}

export interface Task {
  /** Asks for the best result so far, which still goes to `onDone`. */
  stop(): void;
  /** Ends the task at once. No listener is called again. */
  cancel(): void;
}

/** Each task has a worker of its own, so cancelling one is immediate and frees all its memory. */
export function startTask<Name extends keyof Tasks>(request: Request<Name>, listeners: Listeners<Name>): Task {
  const worker = new Worker(new URL("./worker/worker.ts", import.meta.url), { type: "module" });
  const cancel = (): void => {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  worker.onmessage = ({ data: reply }: MessageEvent<Reply<Name>>) => {
    if (reply.kind === "progress") {
      listeners.onProgress?.(reply.progress, reply.group);
      return;
    }
    cancel();
    if (reply.kind === "done") listeners.onDone(reply.output);
    else listeners.onFailure(reply.fault);
  };
  worker.onerror = (event) => {
    cancel();
    listeners.onFailure({
      message: event.message || "Part of the page could not be loaded. Is its server still running?",
    });
  };
  worker.postMessage(request);
  return { stop: () => worker.postMessage("stop"), cancel };
}
