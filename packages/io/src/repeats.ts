/** The first index whose name came earlier too, with that earlier index. A `Set` of 10⁷ names is slower and larger. */
export function firstRepeat(names: readonly string[]): [earlier: number, later: number] | undefined {
  const bits = Math.ceil(Math.log2(2 * names.length + 2));
  // Open addressing. Slot s holds an index plus 1 at 2s, and that name's hash at 2s + 1.
  const slots = new Int32Array(2 << bits);
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    let hash = 0x811c9dc5 | 0;
    for (let place = 0; place < name.length; place++) hash = Math.imul(hash ^ name.charCodeAt(place), 0x01000193);
    let slot = Math.imul(hash, 0x9e3779b1) >>> (32 - bits);
    for (; slots[2 * slot] !== 0; slot = (slot + 1) & ((1 << bits) - 1)) {
      if (slots[2 * slot + 1] === hash && names[slots[2 * slot] - 1] === name) return [slots[2 * slot] - 1, index];
    }
    slots[2 * slot] = index + 1;
    slots[2 * slot + 1] = hash;
  }
  return undefined;
}
