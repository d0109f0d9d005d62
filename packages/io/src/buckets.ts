// A million items do not fit the cache, and each look at a random one waits for memory. Dealt into buckets, they do.
// Each long loop has a function to itself, here and in the callers: V8 compiles a loop while it runs, and has to throw
// that code away when it comes to another that has not run yet.

function sizesOf(chosen: Int32Array, buckets: number): Int32Array {
  const sizes = new Int32Array(buckets);
  for (let item = 0; item < chosen.length; item++) sizes[chosen[item]]++;
  return sizes;
}

function takePlaces(chosen: Int32Array, next: Int32Array): void {
  for (let item = 0; item < chosen.length; item++) chosen[item] = next[chosen[item]]++;
}

/** Turns each item's bucket into its place, such that each bucket keeps its order. Returns where the buckets end. */
export function placeInBuckets(chosen: Int32Array, buckets: number): Int32Array {
  const edges = sizesOf(chosen, buckets);
  for (let bucket = 0, start = 0; bucket < buckets; bucket++) {
    const size = edges[bucket];
    edges[bucket] = start;
    start += size;
  }
  takePlaces(chosen, edges);
  return edges;
}
