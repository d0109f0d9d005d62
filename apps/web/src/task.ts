import type { Progress } from "@poi/ptas";
import type { Reply, Request, Tasks } from "./messages.js";

interface Listeners<Name extends keyof Tasks> {
  readonly onDone: (output: Tasks[Name]["output"]) => void;
  readonly onFailure: (message: string) => void;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Task {
  /** Asks for the best result so far, which still goes to `onDone`. */
  stop(): void;
  /** Ends the task at once. No listener is called again. */
  cancel(): void;
}

/** Each task has a worker of its own, so cancelling one is immediate and frees all its memory. */
export function startTask<Name extends keyof Tasks>(request: Request<Name>, listeners: Listeners<Name>): Task {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const cancel = (): void => {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  worker.onmessage = ({ data: reply }: MessageEvent<Reply<Name>>) => {
    if (reply.kind === "progress") {
      listeners.onProgress?.(reply.progress);
      return;
    }
    cancel();
    if (reply.kind === "done") listeners.onDone(reply.output);
    else listeners.onFailure(reply.message);
  };
  worker.onerror = (event) => {
    cancel();
    listeners.onFailure(event.message || "Part of the page could not be loaded. Is its server still running?");
  };
  worker.postMessage(request);
  return { stop: () => worker.postMessage("stop"), cancel };
}
