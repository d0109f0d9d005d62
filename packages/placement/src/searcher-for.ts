import { CopySearcher } from "./copies/copy-searcher.js";
import { RuleSearcher } from "./rule-searcher.js";
import type { Searcher, SearchRun } from "./searcher.js";

/** The searcher that suits the run's problem. */
export function searcherFor(run: SearchRun): Searcher {
  return run.problem.mostCopies > 0 ? new CopySearcher(run) : new RuleSearcher(run);
}
