// What the page and its worker say to each other.
import type { AnyPlanFile, JobTable, ProblemOptions, SystemFile } from "@poi/io";
import type { Progress } from "@poi/ptas";
import type { Group, PlanReport } from "@poi/report";

export interface SideFiles {
  readonly cluster?: File | undefined;
  readonly history?: File | undefined;
  readonly rates?: File | undefined;
}

/** The user's files, and the command's options. A history may stand alone. */
export interface Input {
  readonly files: SideFiles & { readonly jobs?: File | undefined };
  readonly options: ProblemOptions & { readonly epsilon?: number | undefined; readonly maxMoves?: number | undefined };
}

/** What the first file holds. */
export type Contents = "jobs" | "history" | "plan";

/** An error, with the option that would settle it and the file that it is in, where those are known. */
export interface Fault {
  readonly message: string;
  readonly option?: string | undefined;
  readonly file?: string | undefined;
}

/** Enough of the files to show how they were read, and to offer the controls that they call for. */
export interface Survey {
  readonly contents: Contents;
  /** Such as `25 jobs`. */
  readonly size: string;
  readonly notes: readonly string[];
  readonly preview: readonly (readonly [job: string, rate: number])[];
  /** The most jobs in one group. */
  readonly jobs: number;
  /** As the jobs' file has them. */
  readonly machines?: number | undefined;
  readonly isAssigned: boolean;
  readonly columns?: JobTable["columns"];
  /** Values for controls, by id, that suit this kind of file. */
  readonly suggested?: Readonly<Record<string, string>> | undefined;
}

/** A table that could not be read still has its columns, if it got that far, so that others can be chosen. */
export interface Reading {
  readonly result: Survey | Fault;
  readonly columns: readonly string[];
  /** Those of the file that the rates come from. */
  readonly rateColumns: readonly string[];
  readonly clusterSize?: number | undefined;
}

export interface Answer extends Group, Pick<PlanReport, "timeline" | "ruleCosts"> {
  readonly plan: AnyPlanFile;
}

export interface Outcome extends Pick<PlanReport, "title" | "history"> {
  /** One, or one for each group. */
  readonly answers: readonly Answer[];
  readonly each?: string | undefined;
  readonly notes: readonly string[];
  readonly system?: SystemFile & { readonly fileName: string };
}

export type DownloadFormat = "csv" | "xlsx" | "json" | "html";

/** What a task is given besides its input. */
export interface Controls {
  readonly signal: AbortSignal;
  /** `group` is given if there are several. */
  readonly onProgress: (progress: Progress, group?: number) => void;
}

export interface Tasks {
  read: { input: Input & { readonly contents?: Contents | undefined }; output: Reading };
  /** It rebalances if `options.assigned` is set. */
  solve: { input: Input; output: Outcome };
  verify: { input: Input; output: Outcome };
  write: { input: { outcome: Outcome; format: DownloadFormat }; output: Blob };
}

export interface Request<Name extends keyof Tasks = keyof Tasks> {
  readonly name: Name;
  readonly input: Tasks[Name]["input"];
}

export type Reply<Name extends keyof Tasks = keyof Tasks> =
  | { readonly kind: "progress"; readonly progress: Progress; readonly group?: number | undefined }
  | { readonly kind: "done"; readonly output: Tasks[Name]["output"] }
  | { readonly kind: "failed"; readonly fault: Fault };
