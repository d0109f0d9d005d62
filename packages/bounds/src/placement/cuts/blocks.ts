// The units, divided into blocks that machine prices can treat one at a time: the groups of some rules, and the rest.
import { Allowance } from "../constraints/allowance.js";
import { GroupCap } from "../constraints/group-cap.js";
import { gather, listOf, Numbering } from "../numbering.js";
import type { PlacementProblem } from "../problem.js";

/** At most `cap` of these units lie in each domain of the constraint. A unit in no group is a block with neither. */
export interface Block {
  /** Heaviest first. */
  readonly units: Int32Array;
  readonly constraint?: GroupCap;
  readonly cap: number;
}

/**
 * Each unit is in one block. Part of a group keeps the group's cap, and so does a unit of several of its jobs that
 * counts as one.
 *
 * @param matched - Positions of rules. A unit goes to the first that has it, and there to the least of its labels.
 * @throws RangeError if one is no rule that keeps jobs apart or spread.
 */
export function* blocksOf(problem: PlacementProblem, matched: readonly number[]): Iterable<Block> {
  const { rates } = problem;
  const isTaken = new Uint8Array(rates.length);
  for (const rule of matched) {
    const constraint = problem.constraints.find((each) => each.rule === rule);
    if (!(constraint instanceof GroupCap)) throw new RangeError(`rule ${rule} has no groups to match`);
    const { groups, labels, caps } = constraint;
    const groupOf = new Int32Array(rates.length).fill(-1);
    for (let unit = 0; unit < rates.length; unit++) {
      for (let at = groups.starts[unit]; at < groups.starts[unit + 1] && !isTaken[unit]; at++) {
        if (groupOf[unit] < 0 || labels[groups.items[at]] < labels[groupOf[unit]]) groupOf[unit] = groups.items[at];
      }
    }
    const members = gather(caps.length, groupOf);
    for (let group = 0; group < caps.length; group++) {
      if (members.starts[group + 1] - members.starts[group] <= caps[group]) continue;
      const units = listOf(members, group);
      if (units.some((unit, at) => at > 0 && rates[unit] > rates[units[at - 1]]))
        units.sort((a, b) => rates[b] - rates[a]);
      for (const unit of units) isTaken[unit] = 1;
      yield { units, constraint, cap: caps[group] };
    }
  }
  const loose = Int32Array.from(isTaken.keys()).filter((unit) => !isTaken[unit]);
  for (let at = 0; at < loose.length; at++) yield { units: loose.subarray(at, at + 1), cap: 1 };
}

/** The kinds of machine that the `only` rules leave to each unit. */
export class Reach {
  /** For each unit. Units with one pattern may use the same kinds. */
  readonly patternOf: Int32Array;
  private readonly allowances: readonly Allowance[];
  private readonly lists: (readonly number[] | undefined)[] = [];

  constructor(private readonly problem: PlacementProblem) {
    this.allowances = problem.constraints.filter((each) => each instanceof Allowance);
    this.patternOf = this.allowances.reduce((patterns, { patternOf, patterns: count }) => {
      const pairs = new Numbering<number>();
      return patterns.map((pattern, unit) => pairs.of(pattern * count + patternOf[unit]));
    }, new Int32Array(problem.units.count));
  }

  kindsOf(unit: number): readonly number[] {
    const { kinds, machinesByKind } = this.problem;
    const permits = (kind: number): boolean =>
      this.allowances.every((each) =>
        each.permits(each.patternOf[unit], machinesByKind.items[machinesByKind.starts[kind]]),
      );
    return (this.lists[this.patternOf[unit]] ??= Array.from({ length: kinds }, (_, kind) => kind).filter(permits));
  }
}
