export { Clock, Stopped } from "./clock.js";
export { descendingOrder, inInputOrder, type Descending } from "./descending-order.js";
export { fillEvenly } from "./greedy/fill.js";
export { withIdleJobs } from "./greedy/idle-jobs.js";
export { lptOfSorted } from "./greedy/lpt.js";
export { Leveller, type LevellingRun } from "./levelling/leveller.js";
export { Random } from "./random.js";
export type { Searcher, SearchRun, Valued } from "./searcher.js";
export { searcherFor } from "./searcher-for.js";
