// A solver blocks its thread for as long as a call takes, which can be seconds, and then neither Ctrl-C nor the time
// limit is heard. So calls that may be long go to a thread of their own. An answer is the same on either.
import type { StatedProblem } from "@poi/io";
import type { Backend, BackendName, Capabilities, LpSession, Model, Result, SolveOptions } from "@poi/solver-adapters";
import type { SolverThread } from "./solver-thread.js";

/** With no more jobs than this, a solver's first calls take moments. */
const FEW_JOBS = 300;
/** Each round of a run gives its calls more work, and a run that has lasted so long can afford a thread. */
const YOUNG_MILLISECONDS = 1000;

class PromptBackend implements Backend {
  capabilities: Capabilities = { duals: false, addColumns: false, nodeLimit: false };
  private readonly started = performance.now();
  private prepared?: Promise<void>;
  private here?: Required<Pick<Backend, "solve" | "openLp">>;
  private thread?: SolverThread;
  private startThread!: () => SolverThread;

  constructor(
    readonly name: BackendName,
    private readonly isSmall: boolean,
    private readonly signal: AbortSignal,
  ) {}

  prepare(): Promise<void> {
    return (this.prepared ??= this.load());
  }

  solve(model: Model, options?: SolveOptions): Promise<Result> {
    return this.place().solve(model, options);
  }

  openLp(model: Model): LpSession {
    // Starting from its last basis, a small LP stays quick however long the run.
    return (this.here && this.capabilities.addColumns ? this.here : this.place()).openLp(model);
  }

  close(): void {
    this.thread?.close();
  }

  private async load(): Promise<void> {
    const { SolverThread } = await import("./solver-thread.js");
    this.startThread = () => (this.thread ??= new SolverThread(this.name, this.signal));
    if (!this.isSmall) {
      this.capabilities = (await this.startThread().capabilities) ?? this.capabilities;
      return;
    }
    const { loadBackend, openLp } = await import("@poi/solver-adapters");
    const backend = await loadBackend(this.name);
    this.capabilities = backend.capabilities;
    this.here = { solve: (model, options) => backend.solve(model, options), openLp: (model) => openLp(backend, model) };
  }

  private place(): Required<Pick<Backend, "solve" | "openLp">> {
    return this.here && performance.now() - this.started < YOUNG_MILLISECONDS ? this.here : this.startThread();
  }
}

/** Runs `work` with a backend that gives way to `signal` at once. Nothing is loaded or started unless it is used. */
export async function withSolver<T>(
  name: BackendName,
  problems: readonly StatedProblem[],
  signal: AbortSignal,
  work: (backend: Backend) => Promise<T>,
): Promise<T> {
  const isSmall = problems.every(({ names }) => names.length <= FEW_JOBS);
  const backend = new PromptBackend(name, isSmall, signal);
  try {
    return await work(backend);
  } finally {
    backend.close();
  }
}
