import { quote, type Break, type Constraint, type RowName, type Setting } from "../constraint.js";
import { gather, listOf, Numbering, type Lists } from "../numbering.js";
import type { GroupRule, Placement } from "../spec.js";

/** At most `caps[g]` jobs of group g in each domain: a machine or a zone. Row g·domains + d counts those in d. */
export class GroupCap implements Constraint {
  readonly title: string;
  /** For each machine. */
  readonly domainOf: Int32Array;
  readonly domains: number;
  /** For each group. */
  readonly caps: Int32Array;
  readonly labels: readonly string[];
  /** The units of each group, and the groups of each unit. Both have one entry for each job. */
  readonly members: Lists;
  readonly groups: Lists;
  /** For each job, or −1. A group that fits in one domain is no rule, and has no jobs here. */
  private readonly groupOf: Int32Array;
  private readonly numbering = new Numbering<string>();
  private readonly domainNames: readonly string[];
  private readonly domainSizes: Int32Array;

  /** `whole` is the rule that `source` is a part of. Its groups set the caps. */
  constructor(
    source: GroupRule,
    readonly rule: number,
    private readonly setting: Setting,
    whole: GroupRule = source,
  ) {
    const { cluster, units } = setting;
    this.title = `${source.kind} ${quote(source.name)}`;
    const domains = new Numbering<string | number>();
    this.domainOf = Int32Array.from(cluster, ({ zone }, machine) =>
      domains.of(source.kind === "spread" && zone ? zone : machine),
    );
    this.domains = domains.keys.length;
    this.domainNames = domains.keys.map((key) =>
      typeof key === "string" ? `in the zone ${quote(key)}` : `on ${quote(cluster[key].name)}`,
    );
    this.domainSizes = new Int32Array(this.domains);
    for (const domain of this.domainOf) this.domainSizes[domain]++;

    const labels = this.numbering;
    const numbered = (rule: GroupRule): Int32Array =>
      new Int32Array(rule.labels.length).map((_, job) => (rule.labels[job] === "" ? -1 : labels.of(rule.labels[job])));
    const ofWhole = numbered(whole);
    const sizes = new Int32Array(labels.keys.length);
    for (const group of ofWhole) if (group >= 0) sizes[group]++;
    this.labels = labels.keys;
    this.caps = sizes.map((size) => (source.kind === "apart" ? 1 : Math.ceil(size / this.domains)));
    this.groupOf = (whole === source ? ofWhole : numbered(source)).map((group) =>
      group >= 0 && sizes[group] > this.caps[group] ? group : -1,
    );
    this.members = gather(sizes.length, this.groupOf, units.unitOf);
    this.groups = gather(units.count, units.unitOf, this.groupOf);
  }

  *breaksOf({ assignment }: Placement): Iterable<Break> {
    const { domainOf, caps } = this;
    const { starts, items } = gather(caps.length, this.groupOf);
    const held = new Int32Array(this.domains);
    for (let group = 0; group < caps.length; group++) {
      for (let at = starts[group]; at < starts[group + 1]; at++) held[domainOf[assignment[items[at]]]]++;
      for (let at = starts[group]; at < starts[group + 1]; at++) {
        const domain = domainOf[assignment[items[at]]];
        if (held[domain] > caps[group]) {
          const jobs = [...items.subarray(at, starts[group + 1])].filter((job) => domainOf[assignment[job]] === domain);
          const crowd = `${this.setting.nameJobs(jobs)} are ${this.domainNames[domain]}`;
          const message = `${this.title}: ${crowd}, where ${quote(this.labels[group])} may have ${caps[group]}`;
          yield { rule: this.rule, jobs, message };
        }
        held[domain] = 0;
      }
    }
  }

  traitOf(machine: number): number {
    return this.domainSizes[this.domainOf[machine]] > 1 ? this.domainOf[machine] : -1;
  }

  traitOfUnit(unit: number): string {
    return listOf(this.groups, unit).toSorted().join();
  }

  visitRows(unit: number, machine: number, visit: (row: number, amount: number) => void): void {
    const { starts, items } = this.groups;
    for (let at = starts[unit]; at < starts[unit + 1]; at++)
      visit(items[at] * this.domains + this.domainOf[machine], 1);
  }

  limitOf(row: number): number {
    return this.caps[Math.floor(row / this.domains)];
  }

  isPrivate(row: number): boolean {
    return this.domainSizes[row % this.domains] === 1;
  }

  nameOf(row: number): RowName {
    return { machine: this.domainOf.indexOf(row % this.domains), group: this.labels[Math.floor(row / this.domains)] };
  }

  rowNamed({ machine, group = "" }: RowName): number {
    const number = this.numbering.find(group);
    return number === undefined ? -1 : number * this.domains + this.domainOf[machine];
  }
}
