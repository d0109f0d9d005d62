// Simulated annealing on Σ cost(load), to leave a plan that no pair of machines can level. Only trades of nearly equal
// size are ever accepted, so a partner is drawn by its rank among the rates, near the size that is given away.
import type { Random } from "../random.js";
import type { Partition } from "./partition.js";

export class Annealer {
  /** `rankOf[b]` is the first job whose rate is in bucket b or a lower one. */
  private readonly rankOf: Int32Array;
  private readonly bucketsPerRate: number;
  private readonly rankBits: number;

  constructor(
    private readonly partition: Partition,
    private readonly random: Random,
  ) {
    const { rates } = partition;
    const buckets = Math.min(8 * rates.length, 2 ** 20);
    this.bucketsPerRate = Math.min(buckets / rates[0], Number.MAX_VALUE);
    this.rankOf = new Int32Array(buckets + 1);
    for (let bucket = buckets, job = 0; bucket >= 0; bucket--) {
      while (job < rates.length - 1 && Math.floor(rates[job] * this.bucketsPerRate) > bucket) job++;
      this.rankOf[bucket] = job;
    }
    this.rankBits = Math.max(2, Math.ceil(Math.log2(rates.length)) - 2);
  }

  /** Proposes so many trades at one temperature. Returns the cost that is left, and stops early if that is 0. */
  run(cost: { at(load: number): number }, temperature: number, proposals: number): number {
    const { partition, random } = this;
    const { rates, machineOf, next, previous, held, loads, slots, machines } = partition;
    const costs = loads.map((load) => cost.at(load));
    let total = costs.reduce((sum, each) => sum + each, 0);

    for (let proposal = 0; proposal < proposals && total > 1e-9 * temperature; proposal++) {
      const kind = random.below(16);
      const job = random.below(rates.length);
      const from = machineOf[job];
      // One or two jobs are given for none, one or two; −1 stands for none.
      const second = kind >= 8 && held[from] > 1 ? (kind & 1 ? next[job] : previous[job]) : -1;
      const size = rates[job] + (second < 0 ? 0 : rates[second]);
      let partner = -1;
      let secondPartner = -1;
      let to: number;
      if (kind === 0) to = random.below(machines);
      else {
        if (second < 0) partner = this.near(job);
        else if (kind < 12 && size < rates[0]) partner = this.near(this.rankOf[(size * this.bucketsPerRate) | 0]);
        else {
          partner = random.below(rates.length);
          if (held[machineOf[partner]] > 1) secondPartner = next[partner];
        }
        if (partner < 0) continue;
        to = machineOf[partner];
      }
      const extra = +(second >= 0) - +(secondPartner >= 0) + +(partner < 0);
      if (to === from || held[to] + extra > slots) continue;

      const shift = size - (partner < 0 ? 0 : rates[partner]) - (secondPartner < 0 ? 0 : rates[secondPartner]);
      const fromCost = cost.at(loads[from] - shift);
      const toCost = cost.at(loads[to] + shift);
      const rise = fromCost + toCost - costs[from] - costs[to];
      if (rise > 0 && (rise > 16 * temperature || random.next() > Math.exp(-rise / temperature))) continue;

      partition.move(job, to);
      if (second >= 0) partition.move(second, to);
      if (partner >= 0) partition.move(partner, from);
      if (secondPartner >= 0) partition.move(secondPartner, from);
      costs[from] = fromCost;
      costs[to] = toCost;
      total += rise;
    }
    return total;
  }

  /** A job at a distance in rank that is uniform on a log scale, or −1 past either end. */
  private near(rank: number): number {
    const { random } = this;
    const reach = 2 << random.below(this.rankBits);
    const other = rank + random.below(2 * reach + 1) - reach;
    return other >= 0 && other < this.partition.rates.length ? other : -1;
  }
}
