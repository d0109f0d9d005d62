import { copyCounts, visitCopies, type PlacementObjective } from "@poi/bounds";
import { clip } from "./format.js";
import type { AnyReportedPlan } from "./report.js";

/** A machine with its largest jobs. The others are only counted and summed. */
export interface MachineSummary {
  readonly machine: number;
  readonly jobCount: number;
  /** By descending share. */
  readonly largestJobs: readonly number[];
}

export interface Zone {
  readonly name: string;
  /** From the busiest down. */
  readonly machines: readonly number[];
}

const VALUE_NAMES: Record<PlacementObjective, string> = {
  poisson: "Expected maximum",
  deterministic: "Largest load",
  history: "Mean peak",
};

/** What the sections ask of a plan, whatever its version. A machine's *level* is its mean load ÷ capacity. */
export class PlanView {
  /** Absent if every capacity is 1, so that levels are loads. */
  readonly capacities?: readonly number[];
  readonly levels: readonly number[];
  /** The machines, from the highest level down. */
  readonly ranking: readonly number[];
  /** By their busiest machines. Empty if no machine has a zone. */
  readonly zones: readonly Zone[];
  private readonly copies?: Int32Array;

  /** @throws RangeError if the plan is not of its rates. */
  constructor(readonly plan: AnyReportedPlan) {
    const { rates, assignment, loads, cluster } = plan;
    if (rates.length !== assignment.length) {
      throw new RangeError(`The plan places ${assignment.length} jobs, but there are ${rates.length} rates`);
    }
    const capacities = cluster?.map(({ capacity = 1 }) => capacity);
    if (capacities?.some((capacity) => capacity !== 1)) this.capacities = capacities;
    const levels = loads.map((load, machine) => load / this.capacityOf(machine));
    this.levels = levels;
    this.ranking = levels.map((_, machine) => machine).sort((a, b) => levels[b] - levels[a]);
    this.zones = zonesOf(plan, this.ranking);
    if (plan.extraCopies?.length) this.copies = copyCounts(plan);
  }

  /** What the levels are, within a sentence. */
  get measure(): string {
    return this.capacities ? "load ÷ capacity" : "load";
  }

  /** The same, as the label of an axis. */
  get axisLabel(): string {
    return this.capacities ? "Load ÷ capacity" : "Load";
  }

  get valueName(): string {
    return VALUE_NAMES[this.plan.objective];
  }

  /** The level that every machine would have if the load were shared by capacity. */
  get evenLevel(): number {
    return sum(this.plan.loads) / (this.capacities ? sum(this.capacities) : this.plan.machines);
  }

  capacityOf(machine: number): number {
    return this.capacities?.[machine] ?? 1;
  }

  copiesOf(job: number): number {
    return this.copies?.[job] ?? 1;
  }

  /** The rate of each of the job's copies. */
  shareOf(job: number): number {
    return this.plan.rates[job] / this.copiesOf(job);
  }

  jobName(job: number): string {
    return clip(this.plan.names?.[job] ?? `Job ${job}`);
  }

  machineName(machine: number | string): string {
    if (typeof machine === "string") return clip(machine);
    return clip(this.plan.cluster?.[machine].name ?? this.plan.machineNames?.[machine] ?? `Machine ${machine}`);
  }

  /** One pass over the jobs, which keeps at most `jobsEach` for each of `machines`. */
  summarise(machines: readonly number[], jobsEach: number): MachineSummary[] {
    const summaries = machines.map((machine) => ({ machine, jobCount: 0, largestJobs: new Array<number>() }));
    const positions = new Int32Array(this.plan.machines).fill(-1);
    machines.forEach((machine, position) => (positions[machine] = position));
    visitCopies(this.plan, (job, machine) => {
      if (positions[machine] < 0) return;
      const summary = summaries[positions[machine]];
      summary.jobCount++;
      const kept = summary.largestJobs;
      let place = kept.length;
      while (place > 0 && this.shareOf(kept[place - 1]) < this.shareOf(job)) place--;
      if (place === jobsEach) return;
      kept.splice(place, 0, job);
      if (kept.length > jobsEach) kept.pop();
    });
    return summaries;
  }
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function zonesOf({ cluster }: AnyReportedPlan, ranking: readonly number[]): Zone[] {
  if (!cluster?.some(({ zone }) => zone !== undefined)) return [];
  const members = new Map<string | undefined, number[]>();
  for (const machine of ranking) {
    const { zone } = cluster[machine];
    if (!members.get(zone)?.push(machine)) members.set(zone, [machine]);
  }
  return Array.from(members, ([zone = "No zone", machines]) => ({ name: clip(zone), machines }));
}
