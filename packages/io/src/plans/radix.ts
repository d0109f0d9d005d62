const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** Bits that a key may use. */
export const KEY_MASK = 0x7fffffff;

/**
 * A stable radix sort of the indices of `keys`, which it overwrites. `visitTies` gets each stretch of the order
 * whose keys are equal. Memory is read in sequence, so the time stays linear past the size of the cache.
 */
export function sortByKey(
  keys: Int32Array,
  visitTies: (order: Int32Array, start: number, end: number) => void,
): Int32Array {
  const { length } = keys;
  let [order, nextOrder, nextKeys]: Int32Array[] = Array.from({ length: 3 }, () => new Int32Array(length));
  for (let index = 0; index < length; index++) order[index] = index;
  for (let shift = 0; shift < 31; shift += DIGIT_BITS) {
    sortByDigit(shift, keys, order, nextKeys, nextOrder);
    [order, keys, nextOrder, nextKeys] = [nextOrder, nextKeys, order, keys];
  }
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && keys[end] === keys[start]) end++;
    if (end - start > 1) visitTies(order, start, end);
  }
  return order;
}

function sortByDigit(
  shift: number,
  keys: Int32Array,
  order: Int32Array,
  nextKeys: Int32Array,
  nextOrder: Int32Array,
): void {
  const starts = new Int32Array(DIGIT_MASK + 2);
  for (let place = 0; place < keys.length; place++) starts[((keys[place] >> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 1; digit <= DIGIT_MASK; digit++) starts[digit] += starts[digit - 1];
  for (let place = 0; place < keys.length; place++) {
    const target = starts[(keys[place] >> shift) & DIGIT_MASK]++;
    nextKeys[target] = keys[place];
    nextOrder[target] = order[place];
  }
}
