// Greedy levelling for the least toll. Each step moves an item, or swaps two, between the highest machine that can be
// helped and one of the lowest. It brings the two closer, so the plans along the way get better and better.
import type { Gauge } from "../costs/gauge.js";
import type { Layout } from "../layout.js";
import { Step } from "../step.js";
import { Ranking } from "./ranking.js";
import type { Site } from "./site.js";

const PARTNERS = 8;
/** How many of the high machine's items are tried in a swap, and in a move if their tolls differ. */
const SAMPLES = { swap: 24, move: 256 };
/** Under rules the item of just the right size may be refused, so this many smaller ones are tried too. */
const STAND_INS = 8;
/** What a step is charged when it adds no toll, so that it is preferred but a useless one is not. */
const FREE_STEP_SHARE = 0.25;

interface Trade {
  readonly item: number;
  readonly to: number;
  /** The item that comes back, or −1. */
  readonly other: number;
  /** The fall in the squared distance from level, for its toll. */
  readonly score: number;
}

export class Descent {
  private readonly layout: Layout;
  private readonly start: Int32Array;
  private readonly heights: Float64Array;
  /** Each machine's items by rate, once it has been looked at. */
  private readonly held: (Ranking | undefined)[];
  /** By height: all machines, those with a free slot, and those not yet found beyond help. */
  private readonly all: Ranking;
  private readonly open: Ranking;
  private readonly sources: Ranking;
  /** For each machine: those that the rules cannot tell from it, if that is not all. */
  private readonly peers: (Ranking | undefined)[];
  private readonly history: Trade[] = [];
  private readonly step: Step;

  /** The site's layout must keep the rules. */
  constructor(
    private readonly site: Site,
    private readonly gauge: Gauge,
    private movesLeft: number,
  ) {
    const layout = (this.layout = site.layout);
    const machines = Array.from(layout.loads.keys());
    this.start = layout.machineOf.slice();
    this.heights = layout.loads.map((load, machine) => gauge.heightOf(machine, load));
    this.held = machines.map(() => undefined);
    this.all = new Ranking(this.heights, machines);
    this.sources = new Ranking(this.heights, machines);
    this.open = new Ranking(
      this.heights,
      machines.filter((machine) => this.hasRoom(machine)),
    );
    this.peers = peersOf(layout, this.heights);
    this.step = new Step(layout, 2);
  }

  get steps(): number {
    return this.history.length;
  }

  /** Takes the layout back, or forward, to where it stood after so many steps. The descent cannot then go on. */
  rewind(steps: number): void {
    const machineOf = this.start.slice();
    for (const { item, to, other } of this.history.slice(0, steps)) {
      if (other >= 0) machineOf[other] = machineOf[item];
      machineOf[item] = to;
    }
    this.layout.arrange(machineOf);
  }

  /** Takes one step, or finds one machine beyond help. False when all are. */
  advance(): boolean {
    const { layout } = this;
    const from = this.sources.members.at(-1);
    if (from === undefined) return false;
    const trade = this.bestTrade(from);
    if (!trade) {
      this.sources.remove(from);
      return true;
    }
    const { item, to, other } = trade;
    const [high, low] = [this.itemsOn(from), this.itemsOn(to)];
    high.remove(item);
    low.insert(item);
    if (other >= 0) low.remove(other);
    if (other >= 0) high.insert(other);
    const step = this.pose(item, to, other);
    this.movesLeft -= this.site.moves.riseOf(step, layout);
    layout.take(step);
    this.rerank(from);
    this.rerank(to);
    this.history.push(trade);
    return true;
  }

  private bestTrade(from: number): Trade | undefined {
    const { layout, gauge } = this;
    const { moves, tolls } = this.site;
    const { rates, loads } = layout;
    const own = this.itemsOn(from);
    const items = own.members;
    let best: Trade | undefined;
    const consider = (item: number, to: number, other: number): void => {
      const shift = rates[item] - (other < 0 ? 0 : rates[other]);
      // The margin keeps rounding from passing as a gain. Heights are rounded at the size of the offsets too.
      const margin = (loads[from] + Math.abs(gauge.offsets[from])) * 1e-13;
      if (shift <= margin || !gauge.isLevelledBy(from, to, loads, shift + margin)) return;
      const step = this.pose(item, to, other);
      const toll = Math.max(tolls.riseOf(step, layout), FREE_STEP_SHARE * tolls.smallest);
      const score = gauge.gainOf(from, to, loads, shift) / toll;
      if (score <= (best?.score ?? 0) || moves.riseOf(step, layout) > this.movesLeft) return;
      if (layout.strainOf(step) === 0) best = { item, to, other, score };
    };

    const standIns = layout.guards.length > 0 ? STAND_INS : 0;
    const peers = this.peers[from]?.members.slice(0, PARTNERS) ?? [];
    const takers = standIns > 0 ? [...peers, ...this.open.members.slice(0, PARTNERS)] : this.open.members.slice(0, 1);
    let isLargestTooSmall = true;
    for (const to of takers) {
      const at = own.positionOf(gauge.shiftToLevel(from, to, loads));
      for (const item of items.slice(Math.max(0, at - 1 - standIns), at + 1)) consider(item, to, -1);
      if (tolls !== moves) for (const item of sampleOf(items, SAMPLES.move)) consider(item, to, -1);
      isLargestTooSmall &&= at === items.length || best?.to !== to;
    }
    // No swap shifts more than the largest item does.
    if (best && isLargestTooSmall) return best;
    for (const to of new Set([...peers, ...this.all.members.slice(0, PARTNERS)])) {
      const others = this.itemsOn(to);
      const wanted = gauge.shiftToLevel(from, to, loads);
      for (const item of wanted > 0 ? sampleOf(items, SAMPLES.swap) : []) {
        const at = others.positionOf(rates[item] - wanted);
        if (at > 0) consider(item, to, others.members[at - 1]);
        if (at < others.members.length) consider(item, to, others.members[at]);
      }
    }
    return best;
  }

  private pose(item: number, to: number, other: number): Step {
    const { step } = this;
    step.clear();
    step.move(item, to);
    if (other >= 0) step.move(other, this.layout.machineOf[item]);
    return step;
  }

  private hasRoom(machine: number): boolean {
    return this.layout.held[machine] < this.layout.slots[machine];
  }

  private itemsOn(machine: number): Ranking {
    const { layout } = this;
    return (this.held[machine] ??= new Ranking(
      layout.rates,
      Array.from({ length: layout.held[machine] }, () => layout.rotate(machine, 1)),
    ));
  }

  private rerank(machine: number): void {
    const { all, open, sources } = this;
    const peers = this.peers[machine];
    for (const ranking of [all, open, sources, peers]) ranking?.remove(machine);
    this.heights[machine] = this.gauge.heightOf(machine, this.layout.loads[machine]);
    for (const ranking of [all, this.hasRoom(machine) ? open : undefined, sources, peers]) ranking?.insert(machine);
  }
}

/** Evenly spaced, from the last. */
function sampleOf(items: readonly number[], most: number): number[] {
  const stride = Math.ceil(items.length / most);
  return Array.from({ length: Math.ceil(items.length / stride) }, (_, at) => items[items.length - 1 - at * stride]);
}

function peersOf(layout: Layout, heights: Float64Array): (Ranking | undefined)[] {
  const peers = Array.from<Ranking | undefined>({ length: layout.machines });
  const zones = layout.zones();
  for (const zone of zones.length > 1 ? zones : []) {
    const ranking = new Ranking(heights, Array.from(zone));
    for (const machine of zone) peers[machine] = ranking;
  }
  return peers;
}
