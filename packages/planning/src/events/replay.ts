import { InputError } from "@poi/ptas";
import { checkAssignment, checkMachines } from "../checks.js";
import { checkHasEvents, type EventCounts } from "./counts.js";

export interface ReplayOptions {
  /** The jobs' names, which are the log's keys. */
  readonly jobs: readonly string[];
  readonly assignment: ArrayLike<number>;
  readonly machines: number;
  readonly capacity?: number;
}

export interface Replay {
  readonly windows: number;
  /** The events of the plan's jobs. */
  readonly events: number;
  /** The busiest machine's count, averaged over the windows. */
  readonly realisedMeanMax: number;
  /** Of that mean, taking the windows as independent. Absent for a single window. */
  readonly standardError?: number;
  /** The most that any machine got in any window. */
  readonly worstMax: number;
  /** With a capacity: the windows in which some machine got more. */
  readonly overflowWindows?: number;
  /** Keys of the log that the plan lacks. Their events are left out. */
  readonly unknownKeys: readonly string[];
  readonly unknownEvents: number;
}

/** The busiest machine's count in each window that has an event of the plan's. A key on machine −1 is left out. */
function windowMaxima(counts: EventCounts, machineOfKey: Int32Array, machines: number): number[] {
  let cells = 0;
  counts.forEach(() => cells++);
  const windowOf = new Float64Array(cells);
  const machineOf = new Int32Array(cells);
  const countOf = new Float64Array(cells);
  cells = 0;
  counts.forEach((key, window, count) => {
    if (machineOfKey[key] < 0) return;
    windowOf[cells] = window;
    machineOf[cells] = machineOfKey[key];
    countOf[cells++] = count;
  });
  const byWindow = new Int32Array(cells).map((_, cell) => cell).sort((a, b) => windowOf[a] - windowOf[b]);

  const maxima: number[] = [];
  const loads = new Float64Array(machines);
  const windowOfLoad = new Float64Array(machines).fill(-1);
  let window = -1;
  for (const cell of byWindow) {
    if (windowOf[cell] !== window) maxima.push(0);
    window = windowOf[cell];
    const machine = machineOf[cell];
    loads[machine] = (windowOfLoad[machine] === window ? loads[machine] : 0) + countOf[cell];
    windowOfLoad[machine] = window;
    maxima[maxima.length - 1] = Math.max(maxima[maxima.length - 1], loads[machine]);
  }
  return maxima;
}

/** What an assignment would have met in a log, window by window. It assumes nothing about the arrivals. */
export function replay(counts: EventCounts, { jobs, assignment, machines, capacity }: ReplayOptions): Replay {
  checkHasEvents(counts);
  checkMachines(machines);
  checkAssignment(assignment, jobs.length, machines, 0);
  if (capacity !== undefined && !(capacity >= 0)) throw new InputError(`capacity must be at least 0, got ${capacity}`);
  const machineOfJob = new Map(jobs.map((job, index) => [job.normalize(), assignment[index]]));
  const machineOfKey = Int32Array.from(counts.keys, (key) => machineOfJob.get(key.normalize()) ?? -1);
  let unknownEvents = 0;
  counts.forEach((key, _window, count) => (unknownEvents += machineOfKey[key] < 0 ? count : 0));

  const { windows } = counts;
  const maxima = windowMaxima(counts, machineOfKey, machines);
  const mean = maxima.reduce((sum, most) => sum + most, 0) / windows;
  const squares = maxima.reduce((sum, most) => sum + (most - mean) ** 2, (windows - maxima.length) * mean ** 2);
  return {
    windows,
    events: counts.events - unknownEvents,
    realisedMeanMax: mean,
    standardError: windows > 1 ? Math.sqrt(squares / (windows - 1) / windows) : undefined,
    worstMax: maxima.reduce((worst, most) => Math.max(worst, most), 0),
    overflowWindows: capacity === undefined ? undefined : maxima.filter((most) => most > capacity).length,
    unknownKeys: counts.keys.filter((_, key) => machineOfKey[key] < 0),
    unknownEvents,
  };
}
