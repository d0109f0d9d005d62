/** One copy of a shard, as its cluster lists it. */
export interface Holding {
  /** Its index and shard, as in `logs/0`. */
  readonly part: string;
  /** The node that carries its load. For a moving copy, the other of its two nodes follows. */
  readonly machines: readonly string[];
  /** False while it is starting or moving. */
  readonly isSettled: boolean;
}

/** What a system's own list of its replicas says, beyond the jobs and their machines. */
export interface Listing {
  readonly system: "kafka" | "elasticsearch";
  /** Every copy that is on a node, even one that is no job for want of a rate. */
  readonly holdings?: readonly Holding[];
  readonly notes: readonly string[];
}
