import type { PlanFile } from "@poi/io";
import { alignColumns, count, dim, formatNumber, shortName } from "./terminal.js";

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

/** Each machine's mean load as a bar; with many machines, the heaviest and the lightest. */
export function loadBars({ loads, assignment, machineNames }: PlanFile): string[] {
  const jobs = new Int32Array(loads.length);
  for (const machine of assignment) jobs[machine]++;
  const heavier = (a: number, b: number): boolean => loads[a] > loads[b] || (loads[a] === loads[b] && a < b);
  const heaviest = foremost(loads.length, heavier);
  const abridged = loads.length > MOST_BARS;
  const shown = abridged
    ? [...heaviest, ...foremost(loads.length, (a, b) => heavier(b, a)).reverse()]
    : [...loads.keys()];
  const largest = loads[heaviest[0]];
  const rows = shown.map((machine) => [
    shortName(machineNames?.[machine] ?? String(machine)),
    formatNumber(jobs[machine]),
    formatNumber(loads[machine]),
    bar(largest > 0 ? loads[machine] / largest : 0),
  ]);
  const [heading, ...lines] = alignColumns([["Machine", "Jobs", "Mean load"], ...rows], [1, 2]);
  if (abridged)
    lines.splice(BARS_AT_EACH_END, 0, dim(`  … ${count(loads.length - shown.length, "machine")} in between`));
  return [dim(heading), ...lines];
}
