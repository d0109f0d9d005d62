import type { History, PlacementProblem } from "@poi/bounds";
import type { SearchRun } from "../searcher.js";

/** `history` has a row for each unit, and that of `spec` one for each job. */
export type HistoryProblem = PlacementProblem & {
  readonly history: History;
  readonly spec: { readonly history: History };
};

export interface HistoryRun extends SearchRun {
  readonly problem: HistoryProblem;
}

export const hasHistory = (problem: PlacementProblem): problem is HistoryProblem => problem.history !== undefined;
export const isHistoryRun = (run: SearchRun): run is HistoryRun => hasHistory(run.problem);
