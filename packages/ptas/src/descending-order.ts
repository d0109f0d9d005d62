// A stable argsort in linear time. The bits of a non-negative double rise with its value, so they are scaled to a
// 32-bit key and radix-sorted; values that share a key are then sorted among themselves.

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const LEAST_FOR_RADIX = 64;
const [LOW_WORD, HIGH_WORD] = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? [0, 1] : [1, 0];

export interface Descending {
  readonly sorted: Float64Array;
  /** `sorted[i]` is `values[order[i]]`. */
  readonly order: Int32Array;
}

/** Sorts values that are not negative, largest first. Equal ones keep their order. */
export function descendingOrder(values: ArrayLike<number>): Descending {
  const sorted = new Float64Array(values.length);
  sorted.set(values);
  const order = new Int32Array(sorted.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  sortRange(values, sorted, order, 0, order.length);
  return { sorted, order };
}

function sortRange(values: ArrayLike<number>, sorted: Float64Array, order: Int32Array, from: number, to: number): void {
  let inOrder = from + 1;
  while (inOrder < to && sorted[inOrder] <= sorted[inOrder - 1]) inOrder++;
  if (inOrder >= to) return;
  if (to - from < LEAST_FOR_RADIX) {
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
    return;
  }

  const keys = radixSort(keysOf(sorted.subarray(from, to)), order.subarray(from, to));
  for (let i = from; i < to; i++) sorted[i] = values[order[i]];
  for (let start = 0, end = 1; start < keys.length; start = end++) {
    while (end < keys.length && keys[end] === keys[start]) end++;
    if (end - start > 1) sortRange(values, sorted, order, from + start, from + end);
  }
}

/** Keys that rise as the values fall, from 0 for the largest to nearly 2³² for the smallest. */
function keysOf(values: Float64Array): Int32Array {
  const words = new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
  let top = 0;
  let bottom = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[top]) top = i;
    if (values[i] < values[bottom]) bottom = i;
  }
  const topHigh = words[2 * top + HIGH_WORD];
  const topLow = words[2 * top + LOW_WORD];
  // The mask drops the sign of −0.
  const depth = (i: number): number =>
    (topHigh - (words[2 * i + HIGH_WORD] & 0x7fffffff)) * 2 ** 32 + (topLow - words[2 * i + LOW_WORD]);
  const scale = (2 ** 32 - 2) / depth(bottom);
  const keys = new Int32Array(values.length);
  for (let i = 0; i < keys.length; i++) keys[i] = depth(i) * scale;
  return keys;
}

/** Sorts `order` by the unsigned keys, and returns the keys in their new order. */
function radixSort(keys: Int32Array, order: Int32Array): Int32Array {
  let [fromKeys, fromOrder] = [keys, order];
  let toKeys: Int32Array = new Int32Array(keys.length);
  let toOrder: Int32Array = new Int32Array(keys.length);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    scatter(fromKeys, fromOrder, toKeys, toOrder, shift);
    [fromKeys, fromOrder, toKeys, toOrder] = [toKeys, toOrder, fromKeys, fromOrder];
  }
  order.set(fromOrder);
  return fromKeys;
}

function scatter(keys: Int32Array, order: Int32Array, toKeys: Int32Array, toOrder: Int32Array, shift: number): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
  for (let i = 0; i < keys.length; i++) {
    const place = starts[(keys[i] >>> shift) & (DIGITS - 1)]++;
    toKeys[place] = keys[i];
    toOrder[place] = order[i];
  }
}

/** An assignment of the sorted jobs, in the order in which the jobs were given. */
export function inInputOrder(assignment: Int32Array, order: Int32Array): Int32Array {
  const restored = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) restored[order[rank]] = assignment[rank];
  return restored;
}
