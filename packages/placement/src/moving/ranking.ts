/** A set of whole numbers in order of their keys, and then of themselves. A member's key must not change. */
export class Ranking {
  readonly members: number[];

  constructor(
    private readonly keys: Float64Array,
    members: readonly number[],
  ) {
    this.members = members.toSorted((a, b) => keys[a] - keys[b] || a - b);
  }

  /** The first position whose member is not before one with this key and this number. */
  positionOf(key: number, member = -1): number {
    const { members, keys } = this;
    let [low, high] = [0, members.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((keys[members[middle]] - key || members[middle] - member) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  insert(member: number): void {
    this.members.splice(this.positionOf(this.keys[member], member), 0, member);
  }

  /** Does nothing if it is no member. */
  remove(member: number): void {
    const at = this.positionOf(this.keys[member], member);
    if (this.members[at] === member) this.members.splice(at, 1);
  }
}
