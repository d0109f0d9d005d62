import type { Jobs } from "../jobs/read-jobs.js";
import { KEY_MASK, sortByKey } from "./radix.js";

export interface CanonicalOrder {
  /** The rates, descending. */
  readonly rates: Float64Array;
  /** `order[k]` is the input index of the k-th job. */
  readonly order: Int32Array;
  /** Turns an assignment of the ordered jobs into one in input order. */
  readonly restore: (assignment: ArrayLike<number>) => Int32Array;
}

const LONGEST_INSERTION_SORT = 12;

/** The upper half of a double's bits orders as it does. Inverting them puts the largest first. */
function leadingBitsOf(rates: Float64Array): Int32Array {
  const keys = new Int32Array(rates.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let job = 0; job < rates.length; job++) {
    bits.setFloat64(0, rates[job]);
    keys[job] = ~bits.getInt32(0) & KEY_MASK;
  }
  return keys;
}

function sortStretch(order: Int32Array, start: number, end: number, compare: (a: number, b: number) => number): void {
  if (end - start > LONGEST_INSERTION_SORT) {
    order.set(Array.from(order.subarray(start, end)).sort(compare), start);
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const job = order[next];
    let place = next;
    for (; place > start && compare(job, order[place - 1]) < 0; place--) order[place] = order[place - 1];
    order[place] = job;
  }
}

/**
 * Orders jobs by descending rate and then by name, so that what is computed does not depend on the order of rows.
 * No rate may be negative.
 */
export function canonicalOrder({ names, rates }: Jobs): CanonicalOrder {
  const compare = (a: number, b: number): number => rates[b] - rates[a] || (names[a] < names[b] ? -1 : 1);
  const order = sortByKey(leadingBitsOf(rates), (ties, start, end) => sortStretch(ties, start, end, compare));
  const sorted = new Float64Array(rates.length);
  for (let place = 0; place < order.length; place++) sorted[place] = rates[order[place]];
  const restore = (assignment: ArrayLike<number>): Int32Array => {
    const inInputOrder = new Int32Array(order.length);
    for (let place = 0; place < order.length; place++) inInputOrder[order[place]] = assignment[place];
    return inInputOrder;
  };
  return { rates: sorted, order, restore };
}
