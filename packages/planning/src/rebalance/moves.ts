import type { Objective } from "@poi/bounds";
import FlatQueue from "flatqueue";
import { valueOf } from "../value.js";

/** Machines are numbered as in `current`. */
export interface Move {
  readonly job: number;
  readonly from: number;
  readonly to: number;
}

export interface Milestone {
  readonly moves: number;
  readonly expectedMaxLoad: number;
}

export interface Schedule {
  /** Those off drained machines first, then always the largest job due to leave the heaviest machine. */
  readonly moves: readonly Move[];
  /**
   * The value with the new jobs placed and the first few moves made: none, those that draining forces, then
   * 1, 2, 5, 10, 20, … more, and all.
   */
  readonly milestones: readonly Milestone[];
}

function orderMoves(unordered: Move[], rates: Float64Array, before: Float64Array, drained: Set<number>): Move[] {
  const loads = before.slice();
  const pending = new Map<number, Move[]>();
  for (const move of unordered.sort((a, b) => rates[a.job] - rates[b.job] || b.job - a.job)) {
    const leaving = pending.get(move.from) ?? [];
    pending.set(move.from, leaving);
    leaving.push(move);
  }
  const priorityOf = (machine: number): number => (drained.has(machine) ? -Infinity : -loads[machine]);
  const heaviest = new FlatQueue();
  for (const machine of pending.keys()) heaviest.push(machine, priorityOf(machine));

  const ordered: Move[] = [];
  while (heaviest.length > 0) {
    const priority = heaviest.peekValue();
    const machine = heaviest.pop() ?? 0;
    // An entry is stale once its machine's load has changed.
    const move = priority === priorityOf(machine) ? pending.get(machine)?.pop() : undefined;
    if (!move) continue;
    ordered.push(move);
    loads[move.from] -= rates[move.job];
    loads[move.to] += rates[move.job];
    for (const changed of [move.from, move.to]) heaviest.push(changed, priorityOf(changed));
  }
  return ordered;
}

function isRound(count: number): boolean {
  return count >= 0 && /^(0|[125]0*)$/.test(String(count));
}

/** Orders the moves so that the early ones bring most. `before` holds the loads that they start from. */
export function schedule(
  unordered: Move[],
  rates: Float64Array,
  before: Float64Array,
  drained: Set<number>,
  objective: Objective,
): Schedule {
  const moves = orderMoves(unordered, rates, before, drained);
  const forced = moves.filter((move) => drained.has(move.from)).length;
  const loads = before.slice();
  const milestones = [{ moves: 0, expectedMaxLoad: valueOf(loads, objective) }];
  moves.forEach(({ job, from, to }, index) => {
    loads[from] = Math.max(0, loads[from] - rates[job]);
    loads[to] += rates[job];
    const made = index + 1;
    if (made === moves.length || isRound(made - forced)) {
      milestones.push({ moves: made, expectedMaxLoad: valueOf(loads, objective) });
    }
  });
  return { moves, milestones };
}
