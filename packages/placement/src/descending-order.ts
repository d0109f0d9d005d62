// A stable argsort in linear time. The bits of a non-negative double rise with its value, so a range is dealt into
// buckets by them, and each bucket is sorted in the same way. Each level narrows the bits by the number of buckets.

const MOST_BUCKETS = 2048;
const LEAST_FOR_BUCKETS = 32;
const [LOW_WORD, HIGH_WORD] = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? [0, 1] : [1, 0];

export interface Descending {
  readonly sorted: Float64Array;
  /** `sorted[i]` is `values[order[i]]`. */
  readonly order: Int32Array;
}

/** Sorts values that are not negative, largest first. Equal ones keep their order. */
export function descendingOrder(values: ArrayLike<number>): Descending {
  const sorter = new Sorter(values.length);
  sorter.place(values instanceof Float64Array ? values : new Float64Array(values), undefined, 0);
  return { sorted: sorter.sorted, order: sorter.order };
}

class Sorter {
  readonly sorted: Float64Array;
  readonly order: Int32Array;
  private readonly buckets: Uint16Array;
  /** A bucket is copied here to be dealt again. Fresh memory is slow to touch, so this grows only as needed. */
  private spare = { values: new Float64Array(0), indices: new Int32Array(0) };

  constructor(length: number) {
    this.sorted = new Float64Array(length);
    this.order = new Int32Array(length);
    this.buckets = new Uint16Array(length);
  }

  /** Writes the values in order, from `from` on. Without `indices`, each value's index is its position. */
  place(values: Float64Array, indices: Int32Array | undefined, from: number): void {
    const { sorted, order, buckets } = this;
    const ends = classify(values, buckets);
    for (let bucket = 0, start = from; bucket < ends.length; bucket++) {
      const size = ends[bucket];
      ends[bucket] = start;
      start += size;
    }
    for (let i = 0; i < values.length; i++) {
      const place = ends[buckets[i]]++;
      sorted[place] = values[i];
      order[place] = indices ? indices[i] : i;
    }
    for (let bucket = 0, start = from; bucket < ends.length; start = ends[bucket++]) {
      if (ends[bucket] - start > 1) this.finish(start, ends[bucket]);
    }
  }

  private finish(from: number, to: number): void {
    const { sorted, order } = this;
    let inOrder = from + 1;
    while (inOrder < to && sorted[inOrder] <= sorted[inOrder - 1]) inOrder++;
    const length = to - from;
    if (inOrder < to && length >= LEAST_FOR_BUCKETS) {
      if (this.spare.values.length < length) {
        this.spare = { values: new Float64Array(2 * length), indices: new Int32Array(2 * length) };
      }
      const { values, indices } = this.spare;
      values.set(sorted.subarray(from, to));
      indices.set(order.subarray(from, to));
      this.place(values.subarray(0, length), indices, from);
      return;
    }
    for (let i = inOrder; i < to; i++) {
      const value = sorted[i];
      const index = order[i];
      let place = i;
      for (; place > from && sorted[place - 1] < value; place--) {
        sorted[place] = sorted[place - 1];
        order[place] = order[place - 1];
      }
      sorted[place] = value;
      order[place] = index;
    }
  }
}

/** Gives each value a bucket, from the first for the largest to the last for the smallest. Returns their sizes. */
function classify(values: Float64Array, buckets: Uint16Array): Int32Array {
  const words = new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
  let top = 0;
  let bottom = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[top]) top = i;
    if (values[i] < values[bottom]) bottom = i;
  }
  // The mask drops the sign of −0.
  const topHigh = words[2 * top + HIGH_WORD] & 0x7fffffff;
  const topLow = words[2 * top + LOW_WORD];
  const depth = (i: number): number =>
    (topHigh - (words[2 * i + HIGH_WORD] & 0x7fffffff)) * 2 ** 32 + (topLow - words[2 * i + LOW_WORD]);
  const sizes = new Int32Array(Math.min(MOST_BUCKETS, (values.length + 1) >> 1));
  const scale = (sizes.length - 0.5) / Math.max(1, depth(bottom));
  for (let i = 0; i < values.length; i++) {
    const bucket = (depth(i) * scale) | 0;
    buckets[i] = bucket;
    sizes[bucket]++;
  }
  return sizes;
}

/** An assignment of the sorted jobs, in the order in which the jobs were given. */
export function inInputOrder(assignment: Int32Array, order: Int32Array): Int32Array {
  const restored = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) restored[order[rank]] = assignment[rank];
  return restored;
}
