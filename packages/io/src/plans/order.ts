import { placeInBuckets } from "../buckets.js";
import type { Jobs } from "../jobs/read-jobs.js";

export interface CanonicalOrder {
  /** The rates, descending. */
  readonly rates: Float64Array;
  /** `order[k]` is the input index of the k-th job. */
  readonly order: Int32Array;
  /** Turns an assignment of the ordered jobs into one in input order. */
  readonly restore: (assignment: ArrayLike<number>) => Int32Array;
}

const LONGEST_INSERTION_SORT = 24;
/** Seven characters of seven bits fit in a double. */
const WEIGHTS = Float64Array.of(42, 35, 28, 21, 14, 7, 0).map((power) => 2 ** power);
const LAST_ASCII = 127;
const MOST_BUCKETS = 1024;
const [LOW_WORD, HIGH_WORD] = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? [0, 1] : [1, 0];

/** How many characters all the names start with. */
function sharedLength(names: readonly string[]): number {
  const [first = ""] = names;
  const codes = new Uint16Array(first.length).map((_, place) => first.charCodeAt(place));
  let shared = first.length;
  for (let job = 1; job < names.length && shared > 0; job++) {
    const name = names[job];
    let place = 0;
    while (place < shared && name.charCodeAt(place) === codes[place]) place++;
    shared = place;
  }
  return shared;
}

/** A number for each name. Of two names with different numbers, the one with the larger comes first. */
function nameKeysOf(names: readonly string[]): Float64Array {
  const keys = new Float64Array(names.length);
  const start = sharedLength(names);
  for (let job = 0; job < names.length; job++) {
    const name = names[job];
    const end = Math.min(name.length, start + WEIGHTS.length);
    let key = 2 ** 49;
    for (let place = start; place < end; place++) {
      const code = name.charCodeAt(place);
      key -= WEIGHTS[place - start] * (code < LAST_ASCII ? code : LAST_ASCII);
      // All characters past ASCII count alike, so what follows one must not count.
      if (code >= LAST_ASCII) break;
    }
    keys[job] = key;
  }
  return keys;
}

function extremesOf(values: Float64Array): { top: number; bottom: number } {
  const at = { top: 0, bottom: 0 };
  for (let item = 1; item < values.length; item++) {
    if (values[item] > values[at.top]) at.top = item;
    if (values[item] < values[at.bottom]) at.bottom = item;
  }
  return at;
}

/**
 * Gives each value a bucket, the first to the largest, by its bits: they rise with a double that is not negative.
 * Returns whether the values differ at all.
 */
function chooseBuckets(values: Float64Array, buckets: number, chosen: Int32Array): boolean {
  const words = new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
  const { top, bottom } = extremesOf(values);
  if (top === bottom) return false;
  // The mask drops the sign of −0.
  const [high, low] = [words[2 * top + HIGH_WORD], words[2 * top + LOW_WORD]];
  const depth = (item: number): number =>
    (high - (words[2 * item + HIGH_WORD] & 0x7fffffff)) * 2 ** 32 + (low - words[2 * item + LOW_WORD]);
  const scale = (buckets - 0.5) / depth(bottom);
  for (let item = 0; item < values.length; item++) chosen[item] = depth(item) * scale;
  return true;
}

/** A bucket sort by rate, and then by the names' keys. All three lists move together, so few names are looked at. */
class JobSorter {
  readonly rates: Float64Array;
  readonly order: Int32Array;
  private readonly keys: Float64Array;
  private readonly names: readonly string[];
  private readonly places: Int32Array;
  private readonly spare: Float64Array;

  constructor({ names, rates }: Jobs) {
    const { length } = rates;
    [this.names, this.rates, this.keys] = [names, new Float64Array(rates), nameKeysOf(names)];
    [this.order, this.places, this.spare] = [new Int32Array(length), new Int32Array(length), new Float64Array(length)];
    for (let job = 0; job < length; job++) this.order[job] = job;
  }

  sort(start: number, end: number): void {
    if (end - start <= LONGEST_INSERTION_SORT) {
      this.insert(start, end);
      return;
    }
    const places = this.places.subarray(0, end - start);
    const buckets = Math.min(MOST_BUCKETS, places.length >> 1);
    if (![this.rates, this.keys].some((values) => chooseBuckets(values.subarray(start, end), buckets, places))) {
      const jobs = Array.from(this.order.subarray(start, end));
      this.order.set(
        jobs.sort((a, b) => (this.names[a] < this.names[b] ? -1 : 1)),
        start,
      );
      return;
    }
    const ends = placeInBuckets(places, buckets);
    for (const list of [this.rates, this.keys, this.order]) this.move(list.subarray(start, end));
    for (let bucket = 0, from = 0; bucket < buckets; from = ends[bucket++]) {
      if (ends[bucket] - from > 1) this.sort(start + from, start + ends[bucket]);
    }
  }

  private move(list: Float64Array | Int32Array): void {
    const { places, spare } = this;
    spare.set(list);
    for (let item = 0; item < list.length; item++) list[places[item]] = spare[item];
  }

  private insert(start: number, end: number): void {
    const { rates, keys, order, names } = this;
    for (let next = start + 1; next < end; next++) {
      const rate = rates[next];
      const key = keys[next];
      const job = order[next];
      let place = next;
      for (; place > start; place--) {
        const lead = rate - rates[place - 1] || key - keys[place - 1];
        if (lead < 0 || (lead === 0 && names[job] >= names[order[place - 1]])) break;
        rates[place] = rates[place - 1];
        keys[place] = keys[place - 1];
        order[place] = order[place - 1];
      }
      rates[place] = rate;
      keys[place] = key;
      order[place] = job;
    }
  }
}

/**
 * Orders jobs by descending rate and then by name, so that what is computed does not depend on the order of rows.
 * No rate may be negative.
 */
export function canonicalOrder(jobs: Jobs): CanonicalOrder {
  const sorter = new JobSorter(jobs);
  sorter.sort(0, jobs.rates.length);
  const { rates, order } = sorter;
  const restore = (assignment: ArrayLike<number>): Int32Array => {
    const inInputOrder = new Int32Array(order.length);
    for (let place = 0; place < order.length; place++) inInputOrder[order[place]] = assignment[place];
    return inInputOrder;
  };
  return { rates, order, restore };
}
