import { machineLoads } from "../../loads.js";
import { quote, visitCopies, type Break, type Constraint, type RowName, type Setting } from "../constraint.js";
import { gather, listOf } from "../numbering.js";
import { SpecError, type LimitRule, type Placement } from "../spec.js";

/** Sizes of 0.1 and 0.2 fit under 0.3, though in binary their sum is a last digit above it. */
const ROUNDING = 4 * Number.EPSILON;

/** The sum of a size over a machine's jobs has a ceiling. Slots are the case of sizes of 1. Row j is machine j's. */
export class Ceiling implements Constraint {
  readonly title: string;
  /** For each unit. */
  readonly sizes: Float64Array;
  /** For each machine. `Infinity` is no ceiling. */
  readonly ceilings: Float64Array;

  /** @throws SpecError on a size or a ceiling that is missing or negative. */
  constructor(
    private readonly source: LimitRule,
    readonly rule: number,
    private readonly setting: Setting,
  ) {
    const { cluster, units } = setting;
    const { name, sizes, ceilings } = source;
    this.title = rule < 0 ? name : `limit ${quote(name)}`;
    for (let job = 0; job < sizes.length; job++) {
      if (Number.isFinite(sizes[job]) && sizes[job] >= 0 && sizes[job] <= 1e100) continue;
      throw new SpecError(`${this.title}: ${setting.nameJobs([job])} has the size ${sizes[job]}`, { job });
    }
    if (typeof ceilings !== "number" && ceilings.length !== cluster.length) {
      throw new SpecError(`${this.title}: there are ${ceilings.length} ceilings for ${cluster.length} machines`);
    }
    this.sizes = units.sums(sizes);
    this.ceilings = Float64Array.from(cluster, (each, machine) => {
      const ceiling = typeof ceilings === "number" ? ceilings : ceilings[machine];
      if (typeof ceiling === "number" && ceiling >= 0) return ceiling;
      throw new SpecError(`${this.title}: ${quote(each.name)} has the ceiling ${ceiling}`, { machine });
    });
  }

  /** The sum of the sizes on each machine. */
  usedBy(placement: Placement): Float64Array {
    const { jobs, machines } = copiesOf(placement);
    const sizes = Float64Array.from(jobs, (job) => this.source.sizes[job]);
    return machineLoads(sizes, machines, this.ceilings.length);
  }

  *breaksOf(placement: Placement): Iterable<Break> {
    const used = this.usedBy(placement);
    const full = [...used.keys()].filter((machine) => used[machine] > this.ceilings[machine] * (1 + ROUNDING));
    if (full.length === 0) return;
    const { jobs, machines } = copiesOf(placement);
    const held = gather(used.length, machines, jobs);
    for (const machine of full) {
      const excess = `holds ${Number(used[machine].toPrecision(15))}, above its ${this.ceilings[machine]}`;
      const message = `${this.title}: ${quote(this.setting.cluster[machine].name)} ${excess}`;
      yield { rule: this.rule, jobs: [...listOf(held, machine)], message };
    }
  }

  traitOf(machine: number): number {
    return this.ceilings[machine];
  }

  traitOfUnit(unit: number): number {
    return this.sizes[unit];
  }

  visitRows(unit: number, machine: number, visit: (row: number, amount: number) => void): void {
    if (this.sizes[unit] > 0 && this.ceilings[machine] < Infinity) visit(machine, this.sizes[unit]);
  }

  limitOf(row: number): number {
    return this.ceilings[row];
  }

  isPrivate(): boolean {
    return true;
  }

  nameOf(row: number): RowName {
    return { machine: row };
  }

  rowNamed({ machine }: RowName): number {
    return this.ceilings[machine] < Infinity ? machine : -1;
  }
}

function copiesOf(placement: Placement): { jobs: Int32Array; machines: Int32Array } {
  const count = placement.assignment.length + (placement.extraCopies?.length ?? 0);
  const [jobs, machines] = [new Int32Array(count), new Int32Array(count)];
  let copy = 0;
  visitCopies(placement, (job, machine) => {
    jobs[copy] = job;
    machines[copy++] = machine;
  });
  return { jobs, machines };
}
