import type { GroupCap } from "@poi/bounds";
import { NOWHERE, type Guard } from "./guard.js";

/** A group has a count for each domain if there are at most so many for each member. Others count their members. */
const DOMAINS_PER_MEMBER = 8;

/** The strain is the number of jobs above their groups' caps. */
export class GroupCapGuard implements Guard {
  readonly domainOf: Int32Array;
  /** For each unit. */
  private readonly domainAt: Int32Array;
  /** Where each group's counts start, or −1. */
  private readonly countsAt: Int32Array;
  private readonly counts: Int32Array;

  constructor(private readonly rule: GroupCap) {
    const { members, groups, domains, caps } = rule;
    this.domainOf = rule.domainOf;
    this.domainAt = new Int32Array(groups.starts.length - 1).fill(NOWHERE);
    let length = 0;
    this.countsAt = caps.map((_, group) => {
      const size = members.starts[group + 1] - members.starts[group];
      return domains > DOMAINS_PER_MEMBER * size ? -1 : (length += domains) - domains;
    });
    this.counts = new Int32Array(length);
  }

  move(unit: number, from: number, to: number): number {
    const { caps, groups } = this.rule;
    const left = from === NOWHERE ? NOWHERE : this.domainOf[from];
    const entered = to === NOWHERE ? NOWHERE : this.domainOf[to];
    if (left === entered) return 0;
    let rise = 0;
    // A unit has an entry for each of its jobs, and those of one group must go one by one.
    const [first, end] = [groups.starts[unit], groups.starts[unit + 1]];
    for (let at = first; at < end; at++) {
      const group = groups.items[at];
      const row = this.countsAt[group];
      if (row >= 0) {
        if (left !== NOWHERE) rise -= +(this.counts[row + left]-- > caps[group]);
        if (entered !== NOWHERE) rise += +(++this.counts[row + entered] > caps[group]);
        continue;
      }
      let gone = 0;
      for (let earlier = first; earlier < at; earlier++) gone += +(groups.items[earlier] === group);
      if (left !== NOWHERE) rise -= +(this.membersIn(group, left) - gone > caps[group]);
      if (entered !== NOWHERE) rise += +(this.membersIn(group, entered) + gone >= caps[group]);
    }
    this.domainAt[unit] = entered;
    return rise;
  }

  private membersIn(group: number, domain: number): number {
    const { starts, items } = this.rule.members;
    let count = 0;
    for (let at = starts[group]; at < starts[group + 1]; at++) count += +(this.domainAt[items[at]] === domain);
    return count;
  }
}
