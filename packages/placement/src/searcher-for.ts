import { RuleSearcher } from "./rule-searcher.js";
import type { Searcher, SearchRun } from "./searcher.js";

/** The searcher that suits the run's problem. */
export function searcherFor(run: SearchRun): Searcher {
  return new RuleSearcher(run);
}
