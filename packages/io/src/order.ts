import type { Jobs } from "./jobs.js";

export interface CanonicalOrder {
  /** The rates, descending. */
  readonly rates: Float64Array;
  /** `order[k]` is the input index of the k-th job. */
  readonly order: Int32Array;
  /** Turns an assignment of the ordered jobs into one in input order. */
  readonly restore: (assignment: ArrayLike<number>) => Int32Array;
}

/** A radix sort: doubles that are not negative order as their bits do. */
function byDescendingRate(rates: Float64Array): Int32Array {
  const bytes = new Uint8Array(rates.buffer, rates.byteOffset, rates.byteLength);
  const littleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  let order = new Int32Array(rates.length);
  let spare = new Int32Array(rates.length);
  for (let job = 0; job < order.length; job++) order[job] = job;
  for (let pass = 0; pass < 8; pass++) {
    const byte = littleEndian ? pass : 7 - pass;
    const ends = new Int32Array(257);
    for (let job = 0; job < order.length; job++) ends[bytes[8 * job + byte]]++;
    if (ends.includes(order.length)) continue;
    for (let digit = 255; digit >= 0; digit--) ends[digit] += ends[digit + 1];
    for (let place = order.length - 1; place >= 0; place--)
      spare[--ends[bytes[8 * order[place] + byte]]] = order[place];
    [order, spare] = [spare, order];
  }
  return order;
}

/** Orders jobs by descending rate and then by name, so that what is computed does not depend on the order of rows. */
export function canonicalOrder({ names, rates }: Jobs): CanonicalOrder {
  const order = byDescendingRate(rates);
  const sorted = new Float64Array(rates.length);
  for (let place = 0; place < order.length; place++) sorted[place] = rates[order[place]];
  const byName = (a: number, b: number): number => (names[a] < names[b] ? -1 : 1);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && sorted[end] === sorted[start]) end++;
    if (end - start > 1) order.subarray(start, end).sort(byName);
  }
  const restore = (assignment: ArrayLike<number>): Int32Array => {
    const inInputOrder = new Int32Array(order.length);
    for (let place = 0; place < order.length; place++) inInputOrder[order[place]] = assignment[place];
    return inInputOrder;
  };
  return { rates: sorted, order, restore };
}
