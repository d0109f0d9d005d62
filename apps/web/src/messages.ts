// What the page and its worker say to each other.
import type { JobTable, PlanFile, ReadOptions } from "@poi/io";
import type { Progress, SolveOptions } from "@poi/ptas";
import type { Report } from "@poi/report";

export type Settings = Pick<SolveOptions, "machines" | "epsilon" | "slots" | "objective">;

export type DownloadFormat = "csv" | "json" | "html";

export interface Outcome extends Report {
  readonly plan: PlanFile;
}

export interface Fault {
  readonly message: string;
  /** The reading option that would settle it. */
  readonly option?: string | undefined;
}

/** A table that could not be read still has its columns, if it got that far, so that others can be chosen. */
export type Reading =
  | { readonly kind: "jobs"; readonly jobs: JobTable }
  | { readonly kind: "plan"; readonly plan: PlanFile }
  | { readonly kind: "fault"; readonly fault: Fault; readonly columns: readonly string[] };

/** What a task is given besides its input. */
export interface Controls {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

export interface Tasks {
  read: { input: { file: Blob; options: ReadOptions }; output: Reading };
  solve: { input: { jobs: JobTable; settings: Settings }; output: Outcome };
  verify: { input: PlanFile; output: Outcome };
  write: { input: { outcome: Outcome; format: DownloadFormat }; output: Blob };
}

export interface Request<Name extends keyof Tasks = keyof Tasks> {
  readonly name: Name;
  readonly input: Tasks[Name]["input"];
}

export type Reply<Name extends keyof Tasks = keyof Tasks> =
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "done"; readonly output: Tasks[Name]["output"] }
  | { readonly kind: "failed"; readonly message: string };
