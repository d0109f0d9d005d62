import { copyCounts, visitCopies, type Placement, type PlacementProblem } from "@poi/bounds";
import FlatQueue from "flatqueue";
import { changed, restricted, type Changes } from "./changes.js";

/** Machines are numbered as in `current`. */
export interface Move {
  readonly job: number;
  readonly from: number;
  readonly to: number;
  /** The job gains a copy: this move leaves the one on `from` where it is. */
  readonly adds?: true;
}

export interface Milestone {
  readonly moves: number;
  readonly expectedMaxLoad: number;
}

export interface Schedule {
  /**
   * Those off drained machines first, then always one that mends a rule or leaves a machine over its slots, or else
   * one off the fullest machine.
   */
  readonly moves: readonly Move[];
  /**
   * The value, with the new jobs placed, before any move, after the draining, and after all. In between come places
   * to stop, near 1, 2, 5, 10, 20, … moves: each keeps the slots and the rules, and is better than the one before.
   */
  readonly milestones: readonly Milestone[];
}

/** `before` has the machines of `problem`, and then the drained ones. */
interface Way extends Changes {
  readonly problem: PlacementProblem;
  readonly before: PlacementProblem;
}

/** How many of a machine's largest pending moves compete to be next. */
const CHOICES = 16;

/** The cluster part of the way through the moves. Each copy has its final share throughout. */
class State {
  readonly loads: Float64Array;
  readonly shares: Float64Array;
  /** For each machine: its jobs less its slots. */
  readonly excess: Float64Array;
  /** How many machines hold more jobs than they have slots. */
  overfull: number;
  private readonly capacities: Float64Array;

  constructor({ before, origin, dropped, moves }: Way) {
    const counts = copyCounts(changed(origin, dropped, moves));
    this.shares = new Float64Array(before.jobs).map((_, job) => before.jobRates[job] / counts[job]);
    this.capacities = before.capacities;
    this.loads = new Float64Array(before.machines);
    this.excess = Float64Array.from(before.cluster, ({ slots = Infinity }) => -slots);
    visitCopies(changed(origin, dropped, []), (job, machine) => {
      this.loads[machine] += this.shares[job];
      this.excess[machine]++;
    });
    this.overfull = this.excess.filter((jobs) => jobs > 0).length;
  }

  fullnessOf(machine: number): number {
    return this.loads[machine] / this.capacities[machine];
  }

  /** Half of what a move takes off the sum of load² ÷ capacity. */
  gainOf({ job, from, to }: Move): number {
    const share = this.shares[job];
    const step = (share / this.capacities[from] + share / this.capacities[to]) / 2;
    return share * (this.fullnessOf(from) - this.fullnessOf(to) - step);
  }

  /** A move to a free slot comes first, since it ends a chain of moves through full machines. */
  prefers(move: Move, other: Move): boolean {
    const [fits, otherFits] = [this.excess[move.to] < 0, this.excess[other.to] < 0];
    return fits === otherFits ? this.gainOf(move) > this.gainOf(other) : fits;
  }

  make({ job, from, to, adds }: Move): void {
    this.loads[to] += this.shares[job];
    this.overfull += Number(this.excess[to]++ === 0);
    if (adds) return;
    this.loads[from] = Math.max(0, this.loads[from] - this.shares[job]);
    this.overfull -= Number(--this.excess[from] === 0);
  }
}

/** Orders moves so that the early ones bring most. Jobs that are kept together go one after another. */
function orderMoves(unordered: readonly Move[], state: State, { units }: PlacementProblem): Move[] {
  const { shares } = state;
  const pending = new Map<number, Move[]>();
  const mates = new Map<number, Move[]>();
  for (const move of unordered.toSorted((a, b) => shares[a.job] - shares[b.job] || b.job - a.job)) {
    const unit = units.unitOf[move.job];
    if (mates.get(unit)?.push(move)) continue;
    mates.set(unit, [move]);
    if (!pending.get(move.from)?.push(move)) pending.set(move.from, [move]);
  }
  const priorityOf = (machine: number): number =>
    state.excess[machine] > 0 ? -Number.MAX_VALUE : -state.fullnessOf(machine);
  const fullest = new FlatQueue();
  for (const machine of pending.keys()) fullest.push(machine, priorityOf(machine));

  const ordered: Move[] = [];
  while (fullest.length > 0) {
    const priority = fullest.peekValue();
    const machine = fullest.pop() ?? 0;
    const leaving = pending.get(machine) ?? [];
    // An entry is stale once its machine's load has changed.
    if (priority !== priorityOf(machine) || leaving.length === 0) continue;
    let best = leaving.length - 1;
    for (let other = best - 1; other >= Math.max(0, leaving.length - CHOICES); other--) {
      if (state.prefers(leaving[other], leaving[best])) best = other;
    }
    const bundle = mates.get(units.unitOf[leaving.splice(best, 1)[0].job]) ?? [];
    // A copy is added while its source is sure to be there.
    for (const move of bundle.sort((a, b) => Number(!a.adds) - Number(!b.adds))) {
      ordered.push(move);
      state.make(move);
      for (const touched of [move.from, move.to]) fullest.push(touched, priorityOf(touched));
    }
  }
  return ordered;
}

/** In each stretch up to a round number of moves, the most level point within the slots. Half a swap is neither. */
function placesToStop(moves: readonly Move[], draining: number, state: State): Set<number> {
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

/** The moves off drained machines, those of jobs that break a rule where they are, and the rest. */
function byUrgency({ moves, origin, dropped, problem }: Way): Move[][] {
  const drains = moves.filter(({ from }) => from >= problem.machines);
  const stays = moves.filter(({ from }) => from < problem.machines);
  if (problem.rules.length === 0) return [drains, [], stays];
  // A job that keeps its place on a drained machine until its other copies have moved has no rule to break.
  const drained = restricted(changed(origin, dropped, drains), problem.machines);
  const isFaulty = new Uint8Array(problem.units.count);
  for (const { jobs } of problem.breaksOf(drained)) for (const job of jobs) isFaulty[problem.units.unitOf[job]] = 1;
  const mends = ({ job }: Move): boolean => isFaulty[problem.units.unitOf[job]] === 1;
  return [drains, stays.filter(mends), stays.filter((move) => !mends(move))];
}

/** Orders the moves, and values the plans along the way. */
export function schedule(way: Way): Schedule {
  const { problem, before, origin, dropped } = way;
  const state = new State(way);
  const [drains, mends, rest] = byUrgency(way).map((moves) => orderMoves(moves, state, problem));
  const moves = drains.concat(mends, rest);
  const stops = placesToStop(moves, drains.length, new State(way)).add(drains.length + mends.length);
  const fixed = [drains.length, moves.length];

  const milestones = [{ moves: 0, expectedMaxLoad: before.valueOf(origin) }];
  for (const count of [...new Set([...fixed, ...stops])].sort((a, b) => a - b)) {
    if (count === 0 && (moves.length > 0 || dropped.length === 0)) continue;
    const placement: Placement = changed(origin, dropped, moves.slice(0, count));
    const expectedMaxLoad = before.valueOf(placement);
    const isStop = (): boolean =>
      expectedMaxLoad < milestones[milestones.length - 1].expectedMaxLoad &&
      problem.breaksOf(placement, 1).length === 0;
    if (fixed.includes(count) || isStop()) milestones.push({ moves: count, expectedMaxLoad });
  }
  return { moves, milestones };
}
