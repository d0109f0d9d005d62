// The largest differencing method for m machines. Each job starts as a partition of its own. The two partitions with
// the widest spread are merged, the heaviest set of one with the lightest of the other, until one is left. O(nm) time.
import FlatQueue from "flatqueue";

/** A set of jobs, as a list linked through `next`. */
interface JobSet {
  load: number;
  readonly first: number;
  last: number;
}

export function karmarkarKarp(rates: Float64Array, machines: number): Int32Array {
  const next = new Int32Array(rates.length).fill(-1);
  // A partition lists its sets that are not empty, heaviest first.
  const widestFirst = new FlatQueue<JobSet[]>();
  const enqueue = (sets: JobSet[]): void =>
    widestFirst.push(sets, (sets.length === machines ? sets[machines - 1].load : 0) - sets[0].load);
  rates.forEach((load, job) => enqueue([{ load, first: job, last: job }]));

  let sets = widestFirst.pop() ?? [];
  for (let other = widestFirst.pop(); other; other = widestFirst.pop()) {
    const filled = sets.length;
    other.forEach((set, rank) => {
      if (machines - 1 - rank >= filled) return void sets.push(set);
      const partner = sets[machines - 1 - rank];
      partner.load += set.load;
      next[partner.last] = set.first;
      partner.last = set.last;
    });
    enqueue(sets.sort((a, b) => b.load - a.load));
    sets = widestFirst.pop() ?? [];
  }

  const assignment = new Int32Array(rates.length);
  sets.forEach(({ first }, machine) => {
    for (let job = first; job >= 0; job = next[job]) assignment[job] = machine;
  });
  return assignment;
}
