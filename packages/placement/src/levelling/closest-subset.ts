/** The sums of all subsets of some values, ascending, with the subset of each as a bit mask. */
class SubsetSums {
  sums: Float64Array;
  masks: Int32Array;
  private spareSums: Float64Array;
  private spareMasks: Int32Array;

  constructor(mostValues: number) {
    const length = 2 ** mostValues + 1;
    [this.sums, this.spareSums] = [new Float64Array(length), new Float64Array(length)];
    [this.masks, this.spareMasks] = [new Int32Array(length), new Int32Array(length)];
  }

  /** Each value doubles the list by merging it with a shifted copy, so no sort is needed. Returns its length. */
  fill(values: Float64Array, from: number, to: number): number {
    let length = 1;
    this.sums[0] = this.masks[0] = 0;
    for (let index = from; index < to; index++, length *= 2) {
      const { sums, masks, spareSums, spareMasks } = this;
      const value = values[index];
      sums[length] = Infinity;
      for (let plain = 0, shifted = 0, out = 0; out < 2 * length; out++) {
        if (sums[plain] <= sums[shifted] + value) {
          spareSums[out] = sums[plain];
          spareMasks[out] = masks[plain++];
        } else {
          spareSums[out] = sums[shifted] + value;
          spareMasks[out] = masks[shifted++] | (1 << index);
        }
      }
      this.sums = spareSums;
      this.masks = spareMasks;
      this.spareSums = sums;
      this.spareMasks = masks;
    }
    return length;
  }
}

/** Subset sum by meeting in the middle, in O(2^(count/2)), for up to 30 values of either sign. */
export class ClosestSubset {
  private readonly low: SubsetSums;
  private readonly high: SubsetSums;

  constructor(mostValues: number) {
    this.low = new SubsetSums(Math.ceil(mostValues / 2));
    this.high = new SubsetSums(Math.ceil(mostValues / 2));
  }

  /** The mask of the subset whose sum is closest to the target, or 0 if none is closer than `within`. */
  find(values: Float64Array, count: number, target: number, within: number): number {
    const lowLength = this.low.fill(values, 0, count >> 1);
    const highLength = this.high.fill(values, count >> 1, count);
    const [lowSums, highSums] = [this.low.sums, this.high.sums];
    let best = within;
    let mask = 0;
    for (let i = 0, j = highLength - 1; i < lowLength && j >= 0;) {
      const miss = lowSums[i] + highSums[j] - target;
      if (Math.abs(miss) < best) {
        best = Math.abs(miss);
        mask = this.low.masks[i] | this.high.masks[j];
      }
      if (miss < 0) i++;
      else j--;
    }
    return mask;
  }
}
