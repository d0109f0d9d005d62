import { KEY_MASK, sortByKey } from "../plans/radix.js";

/** FNV-1a. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let place = 0; place < name.length; place++) hash = Math.imul(hash ^ name.charCodeAt(place), 0x01000193);
  return hash & KEY_MASK;
}

/** The first index whose name came earlier too, with that earlier index. A `Set` of 10⁷ names is slower and larger. */
export function firstRepeat(names: readonly string[]): [earlier: number, later: number] | undefined {
  const hashes = new Int32Array(names.length);
  for (let index = 0; index < names.length; index++) hashes[index] = hashOf(names[index]);
  let first: [number, number] | undefined;
  sortByKey(hashes, (order, start, end) => {
    const seen = new Map<string, number>();
    for (let place = start; place < end && order[place] < (first?.[1] ?? Infinity); place++) {
      const earlier = seen.get(names[order[place]]);
      if (earlier === undefined) seen.set(names[order[place]], order[place]);
      else first = [earlier, order[place]];
    }
  });
  return first;
}
