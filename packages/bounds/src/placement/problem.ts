import { expectedPeak, peakOverflowProbability } from "@poi/prob";
import { machineLoads } from "../loads.js";
import { chanceOfOverflow } from "../plan.js";
import { breaksOf, malformation } from "./check.js";
import { clusterOf } from "./cluster.js";
import { checkRules, constraintsOf } from "./compile.js";
import { quote, ROW_MARGIN, visitCopies, type Break, type Constraint } from "./constraint.js";
import { copyCounts, machineHistory, meansOf, mergedHistory } from "./history.js";
import { gather, Numbering, type Lists } from "./numbering.js";
import { SpecError } from "./spec.js";
import type { GroupRule, History, Machine, Placement, PlacementObjective, PlacementSpec, Rule } from "./spec.js";
import { Units } from "./units.js";

/** The limit of 1e15, with room for a total that was summed another way. */
const MOST_TOTAL_RATE = 2e15;
/** With capacities up to 1e30 and prices from 1e-100, what underflows is then far too small to lift a bound. */
const LEAST_TOTAL_RATE = 1e-100;
const JOBS_NAMED = 6;

/** A spec, checked and put in the terms of the engine and the bounds: units, constraints and kinds of machine. */
export class PlacementProblem {
  readonly objective: PlacementObjective;
  readonly jobs: number;
  /** For each job; with a history, its mean. */
  readonly jobRates: ArrayLike<number>;
  readonly totalRate: number;
  readonly units: Units;
  /** For each unit. */
  readonly rates: Float64Array;
  /** With a row for each unit. */
  readonly history?: History;

  readonly machines: number;
  /** Each machine has its slots here, if it has any. */
  readonly cluster: readonly Machine[];
  readonly capacities: Float64Array;
  /** For each machine. Two of one kind can trade all their jobs, and no value or rule notices. */
  readonly kindOf: Int32Array;
  readonly kinds: number;
  /** The machines of each kind. Kinds are numbered by their first machines. */
  readonly machinesByKind: Lists;

  readonly rules: readonly Rule[];
  readonly constraints: readonly Constraint[];
  /** The most extra copies. With `fillsSlots` there are exactly so many; below 0, the slots are too few. */
  readonly mostCopies: number;
  readonly fillsSlots: boolean;

  /**
   * @param wholeRules - If the spec has only some jobs of a problem, that problem's rules, which set the groups' caps.
   * @throws SpecError if the spec is malformed. Rules that conflict are not noticed here.
   */
  constructor(
    readonly spec: PlacementSpec,
    wholeRules?: readonly Rule[],
  ) {
    this.objective = objectiveOf(spec);
    this.jobRates = ratesOf(spec);
    this.jobs = this.jobRates.length;
    this.totalRate = machineLoads(this.jobRates, new Uint8Array(this.jobs), 1)[0];
    if (!(this.totalRate <= MOST_TOTAL_RATE)) throw new SpecError("the total rate is past the limit of 1e15");
    this.cluster = clusterOf(spec);
    this.machines = this.cluster.length;
    this.capacities = Float64Array.from(this.cluster, ({ capacity = 1 }) => capacity);

    checkRules(spec, this.jobs);
    this.rules = spec.rules ?? [];
    const together = this.rules.filter((rule): rule is GroupRule => rule.kind === "together");
    this.units = new Units(this.jobs, together);
    this.rates = this.units.sums(this.jobRates);
    this.history = spec.history && mergedHistory(spec.history, this.units);
    this.constraints = constraintsOf(this.rules, wholeRules ?? this.rules, this);
    this.fillsSlots = spec.copies === "fill";
    this.mostCopies = mostCopiesOf(spec, this.cluster, this.jobs);

    const kinds = new Numbering<string>();
    this.kindOf = Int32Array.from(this.capacities, (capacity, machine) =>
      kinds.of([capacity, ...this.constraints.map((constraint) => constraint.traitOf(machine))].join(" ")),
    );
    this.kinds = kinds.keys.length;
    this.machinesByKind = gather(this.kinds, this.kindOf);
  }

  /** @throws SpecError if the rates are too small for a bound to hold in floating point. A plan can still be valued. */
  checkProvable(): void {
    if (this.totalRate === 0 || this.totalRate >= LEAST_TOTAL_RATE) return;
    throw new SpecError(
      `the total rate ${this.totalRate} is too small to prove a bound: it must be 0 or at least 1e-100`,
    );
  }

  /** The mean load of each machine. */
  loadsOf(placement: Placement): Float64Array {
    if (!placement.extraCopies?.length) return machineLoads(this.jobRates, placement.assignment, this.machines);
    const counts = copyCounts(placement);
    const [shares, machines]: number[][] = [[], []];
    visitCopies(placement, (job, machine) => {
      shares.push(this.jobRates[job] / counts[job]);
      machines.push(machine);
    });
    return machineLoads(shares, machines, this.machines);
  }

  /** The objective, whether or not the placement keeps the rules. */
  valueOf(placement: Placement): number {
    const { history } = this.spec;
    if (!history) return this.valueOfLoads(this.loadsOf(placement));
    const { peaks } = machineHistory(history, placement, this.capacities);
    return peaks.reduce((sum, peak) => sum + peak, 0) / history.windows;
  }

  /** The objective of these mean loads. A history's is at least this, their largest load ÷ capacity. */
  valueOfLoads(loads: Float64Array): number {
    if (this.objective === "poisson") return expectedPeak(loads, this.capacities);
    return loads.reduce((peak, load, machine) => Math.max(peak, load / this.capacities[machine]), 0);
  }

  /** The chance that some machine's load ÷ capacity passes the level; with a history, the share of its windows. */
  overflowOf(placement: Placement, level: number): number {
    const { history } = this.spec;
    if (history) {
      const { peaks } = machineHistory(history, placement, this.capacities);
      return peaks.reduce((count, peak) => count + chanceOfOverflow("deterministic", level, [peak]), 0) / peaks.length;
    }
    const loads = this.loadsOf(placement);
    if (this.objective === "poisson") return peakOverflowProbability(level, loads, this.capacities);
    return chanceOfOverflow("deterministic", level, [this.valueOfLoads(loads)]);
  }

  /** The plain check: the first `most` ways in which the placement breaks a rule. @throws SpecError if it is none. */
  breaksOf(placement: Placement, most = Infinity): Break[] {
    const fault = malformation(this, placement);
    if (fault) throw new SpecError(fault);
    const breaks: Break[] = [];
    for (const each of breaksOf(this, placement)) if (breaks.push(each) >= most) break;
    return breaks;
  }

  /** False if the unit breaks a rule on that machine even when it is the only unit placed. */
  mayHold(unit: number, machine: number): boolean {
    let passed = 0;
    for (const constraint of this.constraints) {
      constraint.visitRows(unit, machine, (row, amount) => {
        if (amount > constraint.limitOf(row) * (1 + ROW_MARGIN)) passed++;
      });
    }
    return passed === 0;
  }

  /** Quotes the first few jobs by name, and counts the rest. */
  nameJobs(jobs: ArrayLike<number>): string {
    const { names } = this.spec;
    const shown = jobs.length > JOBS_NAMED + 1 ? JOBS_NAMED : jobs.length;
    const words = Array.from({ length: shown }, (_, at) => (names ? quote(names[jobs[at]]) : `job ${jobs[at] + 1}`));
    if (shown < jobs.length) words.push(`${jobs.length - shown} more`);
    return words.length < 2 ? words.join() : `${words.slice(0, -1).join(", ")} and ${words[words.length - 1]}`;
  }
}

function objectiveOf({ history, objective = history ? "history" : "poisson" }: PlacementSpec): PlacementObjective {
  if (history && objective !== "history")
    throw new SpecError(`a history does not work with the ${objective} objective`);
  if (!history && objective === "history") throw new SpecError("the history objective needs a history");
  if (["poisson", "deterministic", "history"].includes(objective)) return objective;
  throw new SpecError(`objective must be one of poisson, deterministic, history; got ${JSON.stringify(objective)}`);
}

function ratesOf({ rates, history, names }: PlacementSpec): ArrayLike<number> {
  const own = history ? meansOf(history) : rates;
  if (!own || (!Array.isArray(own) && !ArrayBuffer.isView(own))) {
    throw new SpecError("rates must be an array of numbers");
  }
  for (const [what, list] of Object.entries({ rates, names })) {
    if (list && list.length !== own.length)
      throw new SpecError(`there are ${list.length} ${what} for ${own.length} jobs`);
  }
  const checked = own as ArrayLike<number>;
  for (let job = 0; job < checked.length; job++) {
    if (Number.isFinite(checked[job]) && checked[job] >= 0) continue;
    throw new SpecError(`rates[${job}] must be a finite number of at least 0, got ${String(checked[job])}`, { job });
  }
  return checked;
}

function mostCopiesOf({ copies = 0 }: PlacementSpec, cluster: readonly Machine[], jobs: number): number {
  if (copies !== "fill") {
    if (Number.isInteger(copies) && copies >= 0) return Math.min(copies, jobs * (cluster.length - 1));
    throw new SpecError(`copies must be "fill" or a whole number of at least 0, got ${copies}`);
  }
  const machine = cluster.findIndex(({ slots = Infinity }) => slots === Infinity);
  if (machine >= 0) {
    throw new SpecError(`copies can fill only slots, and machine ${quote(cluster[machine].name)} has none`, {
      machine,
    });
  }
  return cluster.reduce((sum, { slots = 0 }) => sum + slots, 0) - jobs;
}
