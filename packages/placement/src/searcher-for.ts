import { CopySearcher } from "./copies/copy-searcher.js";
import { isHistoryRun } from "./history/history-run.js";
import { HistorySearcher } from "./history/history-searcher.js";
import { RuleSearcher } from "./rule-searcher.js";
import type { Searcher, SearchRun } from "./searcher.js";

/** The searcher that suits the run's problem. */
export function searcherFor(run: SearchRun): Searcher {
  if (isHistoryRun(run)) return new HistorySearcher(run, searcherFor);
  return run.problem.mostCopies > 0 ? new CopySearcher(run) : new RuleSearcher(run);
}
