import { placeInBuckets } from "../buckets.js";

/** Text of the characters below this one is already in Unicode's composed form. */
const FIRST_COMBINING = 0x300;

/** FNV-1a from `seed`, and mixed once more. It is the same for all forms of one text. */
function hashOf(name: string, seed: number, isComposed = false): number {
  let hash = seed;
  for (let place = 0; place < name.length; place++) {
    const code = name.charCodeAt(place);
    if (code >= FIRST_COMBINING && !isComposed) return hashOf(name.normalize(), seed, true);
    hash = Math.imul(hash ^ code, 0x01000193);
  }
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return hash ^ (hash >>> 16);
}

const NAMES_PER_BUCKET = 2 ** 12;

/** Fills in each name's hash, and its bucket by the hash. */
function hashAll(names: readonly string[], buckets: number, hashes: Int32Array, chosen: Int32Array): void {
  // It is random so that no file can be made to collide. The answer does not depend on it.
  const seed = (Math.random() * 2 ** 32) | 0;
  for (let index = 0; index < names.length; index++) {
    hashes[index] = hashOf(names[index], seed);
    chosen[index] = ((hashes[index] >>> 16) * buckets) >>> 16;
  }
}

/** Each hash and its index, side by side at their place. */
function pairsAt(places: Int32Array, hashes: Int32Array): Int32Array {
  const pairs = new Int32Array(2 * places.length);
  for (let index = 0; index < places.length; index++) {
    pairs[2 * places[index]] = hashes[index];
    pairs[2 * places[index] + 1] = index;
  }
  return pairs;
}

type Repeat = [earlier: number, later: number];

/** By a hash table whose slots hold 1 + a place in `pairs`. */
function firstInBucket(pairs: Int32Array, areSame: (a: number, b: number) => boolean): Repeat | undefined {
  const slots = new Int32Array(2 ** (32 - Math.clz32(pairs.length)));
  const mask = slots.length - 1;
  for (let place = 0; place < pairs.length; place += 2) {
    let slot = pairs[place] & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const other = slots[slot] - 1;
      if (pairs[other] === pairs[place] && areSame(pairs[other + 1], pairs[place + 1]))
        return [pairs[other + 1], pairs[place + 1]];
    }
    slots[slot] = place + 1;
  }
  return undefined;
}

/**
 * The first index whose name came earlier too, with that earlier index. A `Set` of 10⁷ names is slower and larger.
 * Names that differ only in Unicode normalisation are one name, unless they are compared `exactly`.
 */
export function firstRepeat(names: readonly string[], { exactly = false } = {}): Repeat | undefined {
  const areSame = (a: number, b: number): boolean =>
    exactly ? names[a] === names[b] : names[a].normalize() === names[b].normalize();
  const buckets = Math.ceil(names.length / NAMES_PER_BUCKET);
  const [hashes, places] = [new Int32Array(names.length), new Int32Array(names.length)];
  hashAll(names, buckets, hashes, places);
  const ends = placeInBuckets(places, buckets);
  const pairs = pairsAt(places, hashes);
  let first: Repeat | undefined;
  ends.forEach((end, bucket) => {
    const repeat = firstInBucket(pairs.subarray(bucket === 0 ? 0 : 2 * ends[bucket - 1], 2 * end), areSame);
    if (repeat && repeat[1] < (first?.[1] ?? Infinity)) first = repeat;
  });
  return first;
}
