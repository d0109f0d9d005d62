import { KEY_MASK, sortByKey } from "../plans/radix.js";

/** Text of the characters below this one is already in Unicode's composed form. */
const FIRST_COMBINING = 0x300;

/** FNV-1a, which is the same for all forms of one text. */
function hashOf(name: string, isComposed = false): number {
  let hash = 0x811c9dc5 | 0;
  for (let place = 0; place < name.length; place++) {
    const code = name.charCodeAt(place);
    if (code >= FIRST_COMBINING && !isComposed) return hashOf(name.normalize(), true);
    hash = Math.imul(hash ^ code, 0x01000193);
  }
  return hash & KEY_MASK;
}

/**
 * The first index whose name came earlier too, with that earlier index. A `Set` of 10⁷ names is slower and larger.
 * Names that differ only in Unicode normalisation are one name, unless they are compared `exactly`.
 */
export function firstRepeat(
  names: readonly string[],
  { exactly = false } = {},
): [earlier: number, later: number] | undefined {
  const hashes = new Int32Array(names.length);
  for (let index = 0; index < names.length; index++) hashes[index] = hashOf(names[index]);
  let first: [number, number] | undefined;
  sortByKey(hashes, (order, start, end) => {
    const seen = new Map<string, number>();
    for (let place = start; place < end && order[place] < (first?.[1] ?? Infinity); place++) {
      const name = exactly ? names[order[place]] : names[order[place]].normalize();
      const earlier = seen.get(name);
      if (earlier === undefined) seen.set(name, order[place]);
      else first = [earlier, order[place]];
    }
  });
  return first;
}
