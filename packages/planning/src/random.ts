/** MurmurHash3's finaliser: every bit of the input affects every bit of the result. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** The same stream of numbers every time, so that results repeat. */
export class Random {
  private state = 0;

  /** In [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  pick(items: readonly number[]): number {
    return items[this.below(items.length)];
  }
}
