// A backend on a thread of its own: the caller's end, and the thread's.
import { on } from "node:events";
import type { MessagePort } from "node:worker_threads";
import type { BackendName, Capabilities, LpSession, Model, Result, SolveOptions } from "@poi/solver-adapters";
import { startThread } from "./thread.js";

type Change = Exclude<keyof LpSession, "solve">;

/** The thread takes these in order. It answers those with an `id`. */
type Request =
  | { readonly kind: "load"; readonly id: number }
  | { readonly kind: "solve"; readonly id: number; readonly model: Model; readonly options?: SolveOptions }
  | { readonly kind: "open"; readonly session: number; readonly model: Model }
  | { readonly kind: "change"; readonly session: number; readonly change: Change; readonly argument?: unknown }
  | { readonly kind: "resolve"; readonly id: number; readonly session: number; readonly options?: SolveOptions };

interface Answer {
  readonly id: number;
  readonly value: unknown;
}

/** How long after its time limit a solver may still hand in its best point. */
const GRACE_MILLISECONDS = 100;
const LONGEST_TIMER = 2 ** 31 - 1;
const STOPPED: Result = { status: "stopped", limit: "time" };

export class SolverThread {
  /** Undefined if the run was interrupted first. */
  readonly capabilities: Promise<Capabilities | undefined>;
  private readonly worker;
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private failure?: Error;
  private lastId = 0;

  constructor(
    backend: BackendName,
    private readonly signal: AbortSignal,
  ) {
    this.worker = startThread({ role: "solver", backend });
    this.worker.on("message", ({ id, value }: Answer) => this.waiting.get(id)?.resolve(value));
    this.worker.on("error", (error: Error) => {
      this.failure = error;
      for (const call of this.waiting.values()) call.reject(error);
    });
    this.capabilities = this.ask<Capabilities>({ kind: "load", id: ++this.lastId });
    // A failure reaches whoever calls next.
    this.capabilities.catch(() => undefined);
  }

  async solve(model: Model, options?: SolveOptions): Promise<Result> {
    return (await this.ask<Result>({ kind: "solve", id: ++this.lastId, model, options }, options)) ?? STOPPED;
  }

  openLp(model: Model): LpSession {
    const session = ++this.lastId;
    this.tell({ kind: "open", session, model });
    const changer = (change: Change) => (argument?: unknown) =>
      this.tell({ kind: "change", session, change, argument });
    return {
      addColumns: changer("addColumns"),
      setCosts: changer("setCosts"),
      setRows: changer("setRows"),
      dispose: changer("dispose"),
      solve: async (options) =>
        (await this.ask<Result>({ kind: "resolve", id: ++this.lastId, session, options }, options)) ?? STOPPED,
    };
  }

  close(): void {
    void this.worker.terminate();
  }

  private tell(request: Request): void {
    if (!this.signal.aborted) this.worker.postMessage(request);
  }

  /** Gives up, with undefined, at an interruption or past the time limit. The solver is left to itself. */
  private async ask<T>(request: Request & Pick<Answer, "id">, options?: SolveOptions): Promise<T | undefined> {
    if (this.failure) throw this.failure;
    if (this.signal.aborted) return undefined;
    const giveUp = (): void => this.waiting.get(request.id)?.resolve(undefined);
    const patience = 1000 * (options?.timeLimitSeconds ?? Infinity) + GRACE_MILLISECONDS;
    const timer = patience <= LONGEST_TIMER ? setTimeout(giveUp, patience) : undefined;
    this.signal.addEventListener("abort", giveUp);
    try {
      this.tell(request);
      return await new Promise((resolve, reject) => this.waiting.set(request.id, { resolve, reject }));
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener("abort", giveUp);
      this.waiting.delete(request.id);
    }
  }
}

/** The thread's end. An error ends the thread, and so reaches the caller. */
export async function serveSolver(port: MessagePort, name: BackendName): Promise<void> {
  const { loadBackend, openLp } = await import("@poi/solver-adapters");
  const backend = await loadBackend(name);
  const sessions = new Map<number, LpSession>();
  const answer = (id: number, value: unknown): void => port.postMessage({ id, value } satisfies Answer);
  for await (const [request] of on(port, "message") as AsyncIterable<[Request]>) {
    if (request.kind === "load") answer(request.id, backend.capabilities);
    else if (request.kind === "solve") answer(request.id, await backend.solve(request.model, request.options));
    else if (request.kind === "open") sessions.set(request.session, openLp(backend, request.model));
    else if (request.kind === "resolve")
      answer(request.id, await sessions.get(request.session)?.solve(request.options));
    else {
      sessions.get(request.session)?.[request.change](request.argument as never);
      if (request.change === "dispose") sessions.delete(request.session);
    }
  }
}
