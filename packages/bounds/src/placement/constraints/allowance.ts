import { quote, visitCopies, type Break, type Constraint, type RowName, type Setting } from "../constraint.js";
import { listOf, Numbering } from "../numbering.js";
import { SpecError, type Machine, type OnlyRule, type Placement } from "../spec.js";

/** Different labels × machines, in bits: 128 MiB. */
const MOST_BITS = 2 ** 30;

const wordsOf = (label: string): string[] => label.split("|").flatMap((word) => word.trim() || []);
const bare = (word: string): string => (word.startsWith("!") ? word.slice(1).trim() : word);

/** The machines that each name, zone and tag stands for. */
function machinesByWord(cluster: readonly Machine[]): Map<string, number[]> {
  const matches = new Map<string, number[]>();
  cluster.forEach(({ name, zone, tags = [] }, machine) => {
    for (const word of new Set([name, ...(zone ? [zone] : []), ...tags])) {
      const list = matches.get(word);
      if (list) list.push(machine);
      else matches.set(word, [machine]);
    }
  });
  return matches;
}

/** Each unit may use only some machines. Its one row, with a limit of 0, counts the units on any other. */
export class Allowance implements Constraint {
  readonly title: string;
  /** For each unit. Units with one pattern may use the same machines. */
  readonly patternOf: Int32Array;
  readonly patterns: number;
  /** A row of bits for each pattern, with a bit for each machine. */
  private readonly bits: Int32Array;
  private readonly width: number;
  private readonly patternOfJob: Int32Array;
  private readonly traits: string[];

  /** @throws SpecError on a word that matches nothing. */
  constructor(
    private readonly source: OnlyRule,
    readonly rule: number,
    private readonly setting: Setting,
  ) {
    const { cluster, units } = setting;
    this.title = `only ${quote(source.name)}`;
    const labels = new Numbering<string>();
    this.patternOfJob = Int32Array.from(source.labels, (label) => labels.of(label));
    // A unit of jobs with different labels gets a pattern of its own, after those of the labels.
    const mixes = new Numbering<string>();
    this.patternOf =
      units.count === source.labels.length
        ? this.patternOfJob
        : Int32Array.from({ length: units.count }, (_, unit) => {
            const own = [...new Set(listOf(units.jobs, unit).map((job) => this.patternOfJob[job]))];
            return own.length === 1 ? own[0] : labels.keys.length + mixes.of(own.sort((a, b) => a - b).join());
          });
    this.patterns = labels.keys.length + mixes.keys.length;
    if (this.patterns * cluster.length > MOST_BITS) {
      const size = `${this.patterns} different lists × ${cluster.length} machines`;
      throw new SpecError(`${this.title}: ${size} are past the limit of 2^30`);
    }
    this.width = Math.ceil(cluster.length / 32);
    this.bits = new Int32Array(this.patterns * this.width);
    this.traits = cluster.map(() => "");
    this.markLabels(labels.keys);
    mixes.keys.forEach((mix, index) => {
      const row = this.rowOf(labels.keys.length + index).fill(-1);
      for (const pattern of mix.split(",")) this.rowOf(Number(pattern)).forEach((bits, at) => (row[at] &= bits));
    });
  }

  permits(pattern: number, machine: number): boolean {
    return ((this.bits[pattern * this.width + (machine >> 5)] >>> (machine & 31)) & 1) === 1;
  }

  *breaksOf(placement: Placement): Iterable<Break> {
    const strays: [job: number, machine: number][] = [];
    visitCopies(placement, (job, machine) => {
      if (!this.permits(this.patternOfJob[job], machine)) strays.push([job, machine]);
    });
    for (const [job, machine] of strays) {
      const where = `${this.setting.nameJobs([job])} is on ${quote(this.setting.cluster[machine].name)}`;
      const message = `${this.title}: ${where}, which ${quote(this.source.labels[job])} does not allow`;
      yield { rule: this.rule, jobs: [job], message };
    }
  }

  traitOf(machine: number): string {
    return this.traits[machine];
  }

  traitOfUnit(unit: number): number {
    return this.patternOf[unit];
  }

  visitRows(unit: number, machine: number, visit: (row: number, amount: number) => void): void {
    if (!this.permits(this.patternOf[unit], machine)) visit(0, 1);
  }

  limitOf(): number {
    return 0;
  }

  isPrivate(): boolean {
    return false;
  }

  nameOf(): RowName {
    return { machine: 0 };
  }

  rowNamed(): number {
    return 0;
  }

  private rowOf(pattern: number): Int32Array {
    return this.bits.subarray(pattern * this.width, (pattern + 1) * this.width);
  }

  private markLabels(labels: readonly string[]): void {
    const matches = machinesByWord(this.setting.cluster);
    const used = new Set<string>();
    labels.forEach((label, pattern) => {
      const words = wordsOf(label);
      const row = this.rowOf(pattern).fill(words.every((word) => word.startsWith("!")) ? -1 : 0);
      const machinesOf = (word: string): number[] => {
        const machines = matches.get(bare(word));
        if (machines) return machines;
        const job = this.patternOfJob.indexOf(pattern);
        const cause = `${quote(bare(word))} is no machine, zone or tag`;
        throw new SpecError(`${this.title}: for ${this.setting.nameJobs([job])}, ${cause}`, { job });
      };
      for (const word of words.filter((each) => !each.startsWith("!"))) {
        for (const machine of machinesOf(word)) row[machine >> 5] |= 1 << (machine & 31);
      }
      for (const word of words.filter((each) => each.startsWith("!"))) {
        for (const machine of machinesOf(word)) row[machine >> 5] &= ~(1 << (machine & 31));
      }
      for (const word of words) used.add(bare(word));
    });
    // Machines that answer to the same of these words are allowed to the same jobs.
    [...used].forEach((word, index) => {
      for (const machine of matches.get(word) ?? []) this.traits[machine] += `${index},`;
    });
  }
}
