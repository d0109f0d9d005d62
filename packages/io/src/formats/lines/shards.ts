import { type LineFormat, patternRows } from "./line-format.js";

/** Newer versions print a second size. A copy that is not started lacks its sizes, and one on no node its address too. */
const SHARD =
  /^(\S+) +(\d+) +([pr]) +(STARTED|RELOCATING|INITIALIZING|UNASSIGNED)(?: +(\d+) +(\S+)(?: +[\d.]+[kmgtp]?b)?(?= +\S*[.:]\S*[.:]))?(?: +(\S+) +(\S.*))?$/;

/** Elasticsearch's `_cat/shards` with its usual columns, asked for without a header. */
export const bareShards: LineFormat = {
  matches: (lines) => SHARD.test(lines[0].text),
  gridOf: (text) => ({
    batches: patternRows(text, SHARD, "_cat/shards"),
    header: ["index", "shard", "prirep", "state", "docs", "store", "ip", "node"],
  }),
};
