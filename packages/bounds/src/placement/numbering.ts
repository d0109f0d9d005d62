/** Gives each different key the next number from 0. */
export class Numbering<Key> {
  readonly keys: Key[] = [];
  private readonly numbers = new Map<Key, number>();

  of(key: Key): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.keys.push(key) - 1));
    return number;
  }

  find(key: Key): number | undefined {
    return this.numbers.get(key);
  }
}

/** Lists of whole numbers, end to end: list i is `items[starts[i]]` up to `items[starts[i + 1]]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export function listOf({ starts, items }: Lists, list: number): Int32Array {
  return items.subarray(starts[list], starts[list + 1]);
}

/** Puts `itemOf[i]`, or i itself, in list `listOf[i]`, in order. A negative list, or item, leaves i out. */
export function gather(lists: number, listOf: Int32Array, itemOf?: Int32Array): Lists {
  const counts = (i: number): boolean => listOf[i] >= 0 && (!itemOf || itemOf[i] >= 0);
  const starts = new Int32Array(lists + 1);
  for (let i = 0; i < listOf.length; i++) if (counts(i)) starts[listOf[i] + 1]++;
  for (let list = 0; list < lists; list++) starts[list + 1] += starts[list];
  const items = new Int32Array(starts[lists]);
  const next = starts.slice();
  for (let i = 0; i < listOf.length; i++) if (counts(i)) items[next[listOf[i]]++] = itemOf ? itemOf[i] : i;
  return { starts, items };
}
