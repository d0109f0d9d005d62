import { visitCopies } from "@poi/bounds";
import type { AnyPlanFile, PlacementPlanFile } from "@poi/io";
import { alignColumns, count, dim, formatNumber, shortName } from "../terminal.js";

const MOST_BARS = 16;
/** Of more machines than that, this many of the heaviest and of the lightest are shown. */
const BARS_AT_EACH_END = 5;
const BAR_WIDTH = 32;

function bar(share: number): string {
  const eighths = Math.round(8 * BAR_WIDTH * share);
  return "█".repeat(eighths >> 3) + " ▏▎▍▌▋▊▉"[eighths & 7].trim();
}

/** The few machines that come first by `precedes`, without sorting them all. */
function foremost(machines: number, precedes: (a: number, b: number) => boolean): number[] {
  const kept: number[] = [];
  for (let machine = 0; machine < machines; machine++) {
    let place = kept.length;
    while (place > 0 && precedes(machine, kept[place - 1])) place--;
    if (place === BARS_AT_EACH_END) continue;
    kept.splice(place, 0, machine);
    kept.length = Math.min(kept.length, BARS_AT_EACH_END);
  }
  return kept;
}

/** The machines' capacities, unless they are all 1. */
export function capacitiesOf({ cluster }: Pick<PlacementPlanFile, "machines" | "cluster">): Float64Array | undefined {
  if (!cluster?.some(({ capacity = 1 }) => capacity !== 1)) return undefined;
  return Float64Array.from(cluster, ({ capacity = 1 }) => capacity);
}

export const machineName = ({ machineNames }: AnyPlanFile, machine: number): string =>
  shortName(machineNames?.[machine] ?? String(machine));

/** A machine, or all those of a zone. */
interface Row {
  readonly label: string;
  readonly machines: readonly number[];
}

/** Each zone's total, and under it its machines if `listsMachines`. Machines with no zone come last. */
function zoneRows(plan: AnyPlanFile, listsMachines: boolean): Row[] | undefined {
  const zones = new Map<string | undefined, number[]>();
  (plan as PlacementPlanFile).cluster?.forEach(({ zone }, machine) => {
    if (!zones.has(zone)) zones.set(zone, []);
    zones.get(zone)?.push(machine);
  });
  const unzoned = zones.get(undefined);
  zones.delete(undefined);
  if (zones.size === 0 || zones.size > MOST_BARS) return undefined;
  if (unzoned) zones.set(undefined, unzoned);
  return [...zones].flatMap(([zone, machines]) => [
    { label: zone === undefined ? "(no zone)" : shortName(zone), machines },
    ...(listsMachines ? machines : []).map((machine) => ({
      label: `  ${machineName(plan, machine)}`,
      machines: [machine],
    })),
  ]);
}

/** Each machine's mean load against its capacity, as a bar, by zone. Of many machines, the heaviest and the lightest. */
export function machineTable(plan: AnyPlanFile): string[] {
  const { loads, machines } = plan;
  const capacities = capacitiesOf(plan);
  const jobs = new Int32Array(machines);
  visitCopies(plan, (_, machine) => jobs[machine]++);
  const levels = capacities?.map((capacity, machine) => loads[machine] / capacity) ?? loads;
  const heavier = (a: number, b: number): boolean => levels[a] > levels[b] || (levels[a] === levels[b] && a < b);
  const heaviest = foremost(machines, heavier);
  const largest = levels[heaviest[0]];

  const table = (first: string, rows: readonly Row[]): string[] => {
    const cells = rows.map(({ label, machines: own }) => {
      const sum = (values: ArrayLike<number>): number => own.reduce((total, machine) => total + values[machine], 0);
      const capacity = capacities ? sum(capacities) : own.length;
      const figures = [sum(jobs), sum(loads), ...(capacities ? [capacity, sum(loads) / capacity] : [])];
      return [label, ...figures.map(formatNumber), bar(largest > 0 ? Math.min(1, sum(loads) / capacity / largest) : 0)];
    });
    const headings = [first, "Jobs", "Mean load", ...(capacities ? ["Capacity", "Load ÷ capacity"] : [])];
    const [heading, ...lines] = alignColumns([headings, ...cells], capacities ? [1, 2, 3, 4] : [1, 2]);
    return [dim(heading), ...lines];
  };
  const rowOf = (machine: number): Row => ({ label: machineName(plan, machine), machines: [machine] });

  const zones = zoneRows(plan, machines <= MOST_BARS);
  if (machines <= MOST_BARS)
    return zones ? table("Zone, machine", zones) : table("Machine", [...loads.keys()].map(rowOf));
  const ends = [...heaviest, ...foremost(machines, (a, b) => heavier(b, a)).reverse()];
  const lines = table("Machine", ends.map(rowOf));
  lines.splice(1 + BARS_AT_EACH_END, 0, dim(`  … ${count(machines - ends.length, "machine")} in between`));
  return zones ? [...table("Zone", zones), "", ...lines] : lines;
}
