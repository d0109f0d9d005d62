import type { Allowance } from "@poi/bounds";
import { NOWHERE, type Guard } from "./guard.js";

/** Lists of choices are kept up to this total length, which is 64 MiB. */
const MOST_LISTED = 2 ** 24;

/** The strain is the number of units on machines that they may not use. */
export class AllowanceGuard implements Guard {
  readonly domainOf: Int32Array;
  private readonly choices = new Map<number, Int32Array | undefined>();
  private listed = 0;

  constructor(
    private readonly rule: Allowance,
    machines: number,
  ) {
    const firsts = new Map<string, number>();
    for (let machine = machines - 1; machine >= 0; machine--) firsts.set(rule.traitOf(machine), machine);
    this.domainOf = new Int32Array(machines).map((_, machine) => firsts.get(rule.traitOf(machine)) ?? machine);
  }

  move(unit: number, from: number, to: number): number {
    const { rule } = this;
    const pattern = rule.patternOf[unit];
    return +(to !== NOWHERE && !rule.permits(pattern, to)) - +(from !== NOWHERE && !rule.permits(pattern, from));
  }

  choicesOf(unit: number): Int32Array | undefined {
    const pattern = this.rule.patternOf[unit];
    const known = this.choices.get(pattern);
    if (known || this.choices.has(pattern) || this.listed > MOST_LISTED) return known;
    const machines = this.domainOf.length;
    const permitted: number[] = [];
    for (let machine = 0; machine < machines; machine++) {
      if (this.rule.permits(pattern, machine)) permitted.push(machine);
    }
    const list = permitted.length > 0 && 2 * permitted.length <= machines ? Int32Array.from(permitted) : undefined;
    this.choices.set(pattern, list);
    this.listed += list?.length ?? 0;
    return list;
  }
}
