// Which of its replicas leads each partition. A leader serves the clients, so leaders need levelling of their own, and
// changing one moves no data. A broker's share of the leaders' load is in proportion to its capacity.

/** Leaders that are within this fraction of their shares are left as they are. */
export const LEADER_TOLERANCE = 0.1;
/** Once they must change, they are levelled further, so that a little drift does not call for another change. */
const AIM = 0.025;
/** A broker above its share is this much worse than one below it. */
const OVERLOAD_WEIGHT = 1000;
/** Where the tolerance cannot be met, a smaller gain than this is not worth an election. */
const LEAST_GAIN = 0.01;
/** The most changes that the search weighs, and the most that it makes. */
const MOST_TRIALS = 2e7;
const MOST_STEPS = 20_000;

interface Partition {
  readonly rate: number;
  /** Brokers' ids. The first leads now. */
  readonly replicas: readonly number[];
}

/** A choice of leaders. Brokers are counted from 0, and partitions from the heaviest. */
class Leadership {
  readonly leaders: Int32Array;
  /** The partitions that each broker has a replica of. */
  readonly held: number[][];
  private readonly loads: Float64Array;

  constructor(
    readonly partitions: readonly Partition[],
    private readonly shares: readonly number[],
  ) {
    this.leaders = Int32Array.from(partitions, ({ replicas }) => replicas[0]);
    this.loads = new Float64Array(shares.length);
    this.held = shares.map(() => []);
    partitions.forEach(({ rate, replicas }, partition) => {
      this.loads[replicas[0]] += rate;
      for (const broker of replicas) this.held[broker].push(partition);
    });
  }

  /** A broker's load over its share, if it led `more`. */
  ratio(broker: number, more = 0): number {
    return (this.loads[broker] + more) / this.shares[broker];
  }

  /** How far outside a tolerance the broker would then be. */
  excess(broker: number, more = 0, tolerance = LEADER_TOLERANCE): number {
    const off = this.ratio(broker, more) - 1;
    const over = Math.max(0, off - tolerance);
    // The square levels brokers that must all be above their shares, as when others hold nothing.
    return OVERLOAD_WEIGHT * over * (1 + over) + Math.max(0, -off - tolerance);
  }

  get peak(): number {
    return this.shares.reduce((most, _, broker) => Math.max(most, this.ratio(broker)), 1);
  }

  totalExcess(tolerance = LEADER_TOLERANCE): number {
    return this.shares.reduce((total, _, broker) => total + this.excess(broker, 0, tolerance), 0);
  }

  handOver(partition: number, to: number): void {
    this.loads[this.leaders[partition]] -= this.partitions[partition].rate;
    this.loads[to] += this.partitions[partition].rate;
    this.leaders[partition] = to;
  }

  restore(leaders: Int32Array): void {
    leaders.forEach((leader, partition) => this.handOver(partition, leader));
  }
}

/** Hands partitions over, heaviest first, while that lowers Σ load² ÷ share and the aim is not met. */
function descend(state: Leadership): void {
  const { partitions, leaders } = state;
  for (let hasGained = true; hasGained;) {
    hasGained = false;
    for (const [partition, { rate, replicas }] of partitions.entries()) {
      if (rate === 0) break;
      // The sum's change is in proportion to the difference of the two ratios, halfway through the handover.
      const to = replicas.reduce((a, b) => (state.ratio(b, rate / 2) < state.ratio(a, rate / 2) ? b : a));
      if (state.ratio(to, rate / 2) > state.ratio(leaders[partition], -rate / 2) - AIM / 10) continue;
      state.handOver(partition, to);
      if (state.totalExcess(AIM) === 0) return;
      hasGained = true;
    }
  }
}

/**
 * With few partitions a broker, no single handover may help. So this makes the best one for a broker that is outside
 * the tolerance even if it harms, bars its partition for a while, and ends at the best choice that it has met.
 */
function tabuSearch(state: Leadership): void {
  const { partitions, leaders, held } = state;
  const barredUntil = new Int32Array(partitions.length);
  let best = { excess: state.totalExcess(), leaders: leaders.slice() };
  for (let step = 0, trials = 0; best.excess > 0 && step < MOST_STEPS && trials < MOST_TRIALS; step++) {
    const outside = [...held.keys()].filter((broker) => state.excess(broker) > 0);
    const broker = outside[step % outside.length];
    let choice = { rise: Infinity, partition: -1, to: -1 };
    for (const partition of held[broker]) {
      const [{ rate, replicas }, from] = [partitions[partition], leaders[partition]];
      if (barredUntil[partition] > step || rate === 0 || (from === broker) !== state.ratio(broker) > 1) continue;
      for (const to of from === broker ? replicas : [broker]) {
        const rise = state.excess(from, -rate) - state.excess(from) + state.excess(to, rate) - state.excess(to);
        if (to !== from && rise < choice.rise) choice = { rise, partition, to };
      }
    }
    trials += held.length + held[broker].length;
    if (choice.partition < 0) continue;
    state.handOver(choice.partition, choice.to);
    // A term that varies keeps the search out of cycles.
    barredUntil[choice.partition] = step + 2 + (((step * step) % 31) % 11);
    const excess = state.totalExcess();
    if (excess < best.excess) best = { excess, leaders: leaders.slice() };
  }
  state.restore(best.leaders);
}

/** Each partition's leader, and the most that a broker then leads, as a multiple of its share. */
export function chooseLeaders(
  partitions: readonly Partition[],
  capacities: ReadonlyMap<number, number>,
): { leaders: number[]; peak: number } {
  const leaders = partitions.map(({ replicas }) => replicas[0]);
  const total = partitions.reduce((sum, { rate }) => sum + rate, 0);
  if (total === 0) return { leaders, peak: 1 };

  const ids = [...capacities.keys()];
  const brokerOf = new Map(ids.map((id, broker) => [id, broker]));
  const capacity = [...capacities.values()].reduce((sum, each) => sum + each);
  const order = [...partitions.keys()].sort((a, b) => partitions[b].rate - partitions[a].rate);
  const state = new Leadership(
    order.map((index) => ({
      rate: partitions[index].rate,
      replicas: partitions[index].replicas.map((id) => brokerOf.get(id) ?? -1),
    })),
    [...capacities.values()].map((each) => (total * each) / capacity),
  );
  const start = { excess: state.totalExcess(), peak: state.peak, leaders: state.leaders.slice() };
  if (start.excess > 0) {
    descend(state);
    tabuSearch(state);
    const isCloser = state.totalExcess() <= Math.max(0, (1 - LEAST_GAIN) * start.excess - LEAST_GAIN);
    if (!isCloser && state.peak > start.peak - AIM) state.restore(start.leaders);
  }
  order.forEach((index, partition) => (leaders[index] = ids[state.leaders[partition]]));
  return { leaders, peak: state.peak };
}
