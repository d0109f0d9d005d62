// What must be done to turn one placement into another.
import { visitCopies, type Copy, type Placement } from "@poi/bounds";
import type { Move } from "./moves.js";

export interface Changes {
  /** The first placement, with the new jobs in their places. */
  readonly origin: Placement;
  readonly moves: Move[];
  readonly dropped: Copy[];
}

function extrasByJob({ extraCopies = [] }: Placement): Map<number, number[]> {
  const extras = new Map<number, number[]>();
  for (const { job, machine } of extraCopies) if (!extras.get(job)?.push(machine)) extras.set(job, [machine]);
  return extras;
}

/** In `current`, −1 marks a new job. A copy that goes is paired with one that comes, those of the highest number first. */
export function changesBetween(current: Placement, next: Placement): Changes {
  const [had, gets] = [extrasByJob(current), extrasByJob(next)];
  const moves: Move[] = [];
  const dropped: Copy[] = [];
  const extraCopies = [...(current.extraCopies ?? [])];
  const assignment = current.assignment.map((first, job) => {
    const target = next.assignment[job];
    if (first < 0) {
      for (const machine of gets.get(job) ?? []) extraCopies.push({ job, machine });
      return target;
    }
    if (first === target && !had.has(job) && !gets.has(job)) return first;
    const before = new Set([first, ...(had.get(job) ?? [])]);
    const after = new Set([target, ...(gets.get(job) ?? [])]);
    const leaving = [...before].filter((machine) => !after.has(machine)).sort((a, b) => a - b);
    const source = [...before].find((machine) => after.has(machine)) ?? first;
    for (const to of after) {
      if (before.has(to)) continue;
      const from = leaving.pop();
      moves.push(from === undefined ? { job, from: source, to, adds: true } : { job, from, to });
    }
    for (const machine of leaving) dropped.push({ job, machine });
    return first;
  });
  return { origin: { assignment, extraCopies }, moves, dropped };
}

/** The placement after the copies are dropped and the moves made. */
export function changed(origin: Placement, dropped: readonly Copy[], moves: readonly Move[]): Placement {
  const assignment = origin.assignment.slice();
  const extras = extrasByJob(origin);
  const replace = (job: number, from: number, to: number | undefined): void => {
    const others = extras.get(job) ?? [];
    if (assignment[job] === from) assignment[job] = to ?? others.pop() ?? from;
    else others.splice(others.indexOf(from), 1, ...(to === undefined ? [] : [to]));
  };
  for (const { job, machine } of dropped) replace(job, machine, undefined);
  for (const { job, from, to, adds } of moves) {
    if (!adds) replace(job, from, to);
    else if (!extras.get(job)?.push(to)) extras.set(job, [to]);
  }
  return {
    assignment,
    extraCopies: [...extras].flatMap(([job, others]) => others.map((machine) => ({ job, machine }))),
  };
}

/** The same placement with its machines numbered otherwise. −1 stays. */
export function renumbered(placement: Placement, numbers: ArrayLike<number>): Placement {
  const { assignment, extraCopies } = placement;
  return {
    assignment: assignment.map((machine) => (machine < 0 ? -1 : numbers[machine])),
    ...(extraCopies && { extraCopies: extraCopies.map(({ job, machine }) => ({ job, machine: numbers[machine] })) }),
  };
}

/** What is left on the first so many machines. A job that has nothing there is on machine −1. */
export function restricted(placement: Placement, machines: number): Placement {
  const assignment = new Int32Array(placement.assignment.length).fill(-1);
  const extraCopies: Copy[] = [];
  visitCopies(placement, (job, machine) => {
    if (machine >= machines) return;
    if (assignment[job] < 0) assignment[job] = machine;
    else extraCopies.push({ job, machine });
  });
  return { assignment, extraCopies };
}
