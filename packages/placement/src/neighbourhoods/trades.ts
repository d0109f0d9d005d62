// Two machines trade one or two items for none, one or two. Near a level plan only trades of nearly equal size are ever
// accepted, so a partner is drawn by its rank among the rates, near the size that is given away.
import { descendingOrder } from "../descending-order.js";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Random } from "../random.js";
import type { Step } from "../step.js";
import type { Neighbourhood } from "./neighbourhood.js";

export class Trades implements Neighbourhood {
  readonly mostChanges = 4;
  /** The items, by their rates when this was made. Later changes of rate only make the draws less apt. */
  private readonly order: Int32Array;
  private readonly largest: number;
  /** `rankOf[b]` is the first rank whose rate is in bucket b or a lower one. */
  private readonly rankOf: Int32Array;
  private readonly bucketsPerRate: number;
  private readonly rankBits: number;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {
    const { sorted, order } = descendingOrder(layout.rates);
    const buckets = Math.min(8 * sorted.length, 2 ** 20);
    this.order = order;
    this.largest = sorted[0];
    this.bucketsPerRate = Math.min(buckets / this.largest, Number.MAX_VALUE);
    this.rankOf = new Int32Array(buckets + 1);
    for (let bucket = buckets, rank = 0; bucket >= 0; bucket--) {
      while (rank < sorted.length - 1 && Math.floor(sorted[rank] * this.bucketsPerRate) > bucket) rank++;
      this.rankOf[bucket] = rank;
    }
    this.rankBits = Math.max(2, Math.ceil(Math.log2(sorted.length)) - 2);
  }

  propose(step: Step): boolean {
    const { layout, random, order } = this;
    const { rates, machineOf, next, previous, held } = layout;
    const kind = random.below(16);
    const rank = random.below(order.length);
    const item = order[rank];
    const from = machineOf[item];
    if (from === NOWHERE) return false;
    // −1 stands for no item.
    const second = kind >= 8 && held[from] > 1 ? (kind & 1 ? next[item] : previous[item]) : -1;
    const size = rates[item] + (second < 0 ? 0 : rates[second]);
    let partner = -1;
    let secondPartner = -1;
    let to: number;
    if (kind === 0) to = random.below(layout.machines);
    else {
      if (second < 0) partner = this.near(rank);
      else if (kind < 12 && size < this.largest) partner = this.near(this.rankOf[(size * this.bucketsPerRate) | 0]);
      else {
        partner = random.pick(order);
        if (machineOf[partner] !== NOWHERE && held[machineOf[partner]] > 1) secondPartner = next[partner];
      }
      if (partner < 0) return false;
      to = machineOf[partner];
    }
    const gainsOne = partner < 0 || (second >= 0 && secondPartner < 0);
    if (to === from || to === NOWHERE || (gainsOne && held[to] >= layout.slots[to])) return false;

    step.move(item, to);
    if (second >= 0) step.move(second, to);
    if (partner >= 0) step.move(partner, from);
    if (secondPartner >= 0) step.move(secondPartner, from);
    return true;
  }

  /** An item at a distance in rank that is uniform on a log scale, or −1 past either end. */
  private near(rank: number): number {
    const { random, order } = this;
    const reach = 2 << random.below(this.rankBits);
    const other = rank + random.below(2 * reach + 1) - reach;
    return other >= 0 && other < order.length ? order[other] : -1;
  }
}
