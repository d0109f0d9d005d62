import { machineLoads } from "@poi/bounds";
import FlatQueue from "flatqueue";
import { valueOf } from "../value.js";
import type { Cluster } from "./cluster.js";

/** Machines are numbered as in `current`. */
export interface Move {
  readonly job: number;
  readonly from: number;
  readonly to: number;
  /** The job gains a copy: `from` keeps its own. */
  readonly adds?: true;
}

export interface Milestone {
  readonly moves: number;
  readonly expectedMaxLoad: number;
}

export interface Schedule {
  /** Those off drained machines first, then always one off a machine over its slots, or else the heaviest. */
  readonly moves: readonly Move[];
  /**
   * The value, with the new jobs placed, before any move, after the draining, and after all. In between come places
   * to stop, near 1, 2, 5, 10, 20, … moves: each is within the slots, and better than the one before.
   */
  readonly milestones: readonly Milestone[];
}

/** The cluster before the moves, drained machines included, with the new jobs in their places. */
interface Origin extends Pick<Cluster, "rates" | "machines" | "slots" | "objective"> {
  readonly assignment: Int32Array;
  readonly drained: ReadonlySet<number>;
}

/** How many of a machine's largest pending moves compete to be next. */
const CHOICES = 16;

/** The cluster part of the way through the moves. */
class State {
  readonly loads: Float64Array;
  readonly held: Int32Array;
  /** How many machines hold more jobs than they have slots. */
  overfull: number;

  constructor(private readonly origin: Origin) {
    const { rates, assignment, machines, slots } = origin;
    this.loads = machineLoads(rates, assignment, machines);
    this.held = new Int32Array(machines);
    for (const machine of assignment) this.held[machine]++;
    this.overfull = this.held.filter((jobs) => jobs > slots).length;
  }

  /** Half of what a move takes off the sum of squared loads. */
  gainOf({ job, from, to }: Move): number {
    const rate = this.origin.rates[job];
    return rate * (this.loads[from] - this.loads[to] - rate);
  }

  /** A move to a free slot comes first, since it ends a chain of moves through full machines. */
  prefers(move: Move, other: Move): boolean {
    const [fits, otherFits] = [this.held[move.to] < this.origin.slots, this.held[other.to] < this.origin.slots];
    return fits === otherFits ? this.gainOf(move) > this.gainOf(other) : fits;
  }

  make({ job, from, to }: Move): void {
    const { rates, slots } = this.origin;
    this.loads[from] = Math.max(0, this.loads[from] - rates[job]);
    this.loads[to] += rates[job];
    this.overfull += Number(this.held[to]++ === slots) - Number(--this.held[from] === slots);
  }
}

function orderMoves(unordered: Move[], origin: Origin): Move[] {
  const { rates, slots, drained } = origin;
  const state = new State(origin);
  const { loads, held } = state;
  const pending = new Map<number, Move[]>();
  for (const move of unordered.sort((a, b) => rates[a.job] - rates[b.job] || b.job - a.job)) {
    const leaving = pending.get(move.from) ?? [];
    pending.set(move.from, leaving);
    leaving.push(move);
  }
  const priorityOf = (machine: number): number =>
    drained.has(machine) ? -Infinity : held[machine] > slots ? -Number.MAX_VALUE : -loads[machine];
  const heaviest = new FlatQueue();
  for (const machine of pending.keys()) heaviest.push(machine, priorityOf(machine));

  const ordered: Move[] = [];
  while (heaviest.length > 0) {
    const priority = heaviest.peekValue();
    const machine = heaviest.pop() ?? 0;
    const leaving = pending.get(machine) ?? [];
    // An entry is stale once its machine's load has changed.
    if (priority !== priorityOf(machine) || leaving.length === 0) continue;
    let best = leaving.length - 1;
    for (let other = best - 1; other >= Math.max(0, leaving.length - CHOICES); other--) {
      if (state.prefers(leaving[other], leaving[best])) best = other;
    }
    const [move] = leaving.splice(best, 1);
    ordered.push(move);
    state.make(move);
    for (const changed of [move.from, move.to]) heaviest.push(changed, priorityOf(changed));
  }
  return ordered;
}

/** In each stretch up to a round number of moves, the most level point within the slots. Half a swap is neither. */
function placesToStop(moves: Move[], draining: number, origin: Origin): Set<number> {
  const state = new State(origin);
  const stops = new Set<number>();
  let [gain, best, bestGain] = [0, 0, -Infinity];
  moves.forEach((move, index) => {
    gain += state.gainOf(move);
    state.make(move);
    if (index < draining) return;
    if (state.overfull === 0 && gain > bestGain) [best, bestGain] = [index + 1, gain];
    if (!/^[125]0*$/.test(String(index + 1 - draining))) return;
    stops.add(best);
    bestGain = -Infinity;
  });
  return stops;
}

/** Orders the moves so that the early ones bring most, and values the plans along the way. */
export function schedule(unordered: Move[], origin: Origin): Schedule {
  const { drained, objective } = origin;
  const moves = orderMoves(unordered, origin);
  const draining = moves.filter((move) => drained.has(move.from)).length;
  const stops = placesToStop(moves, draining, origin);
  const state = new State(origin);
  const milestones = [{ moves: 0, expectedMaxLoad: valueOf(state.loads, objective) }];
  moves.forEach((move, index) => {
    state.make(move);
    const isFixed = index + 1 === draining || index + 1 === moves.length;
    if (!isFixed && !stops.has(index + 1)) return;
    const expectedMaxLoad = valueOf(state.loads, objective);
    const improves = expectedMaxLoad < milestones[milestones.length - 1].expectedMaxLoad;
    if (isFixed || improves) milestones.push({ moves: index + 1, expectedMaxLoad });
  });
  return { moves, milestones };
}
