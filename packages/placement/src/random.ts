/** A seeded xorshift generator: the same input always gets the same plan. */
export class Random {
  private state = 0x2545f491 | 0;

  /** Uniform on [0, 1). */
  next(): number {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.state = x;
    // The product breaks up the linear relation between successive states.
    return (Math.imul(x, 0x2c1b3c6d) >>> 0) / 2 ** 32;
  }

  /** Uniform on the whole numbers below `bound`. */
  below(bound: number): number {
    return (this.next() * bound) | 0;
  }

  pick(items: ArrayLike<number>): number {
    return items[this.below(items.length)];
  }
}
