// The --events part of `poi evaluate`.
import { machineLoads } from "@poi/bounds";
import type { PlanFile } from "@poi/io";
import type { Replay } from "@poi/planning";
import { type Command, Option } from "commander";
import {
  type EventFlags,
  countEvents,
  describeWindows,
  eventOptions,
  keyName,
  listSome,
  logColumnOptions,
} from "./events.js";
import { UsageError } from "./failure.js";
import { checkOnePipe, sourceName } from "./input.js";
import type { Input } from "./problems.js";
import { capacitiesOf } from "./summary/machines.js";
import type { Fact } from "./summary/plan.js";
import { count, formatNumber, formatPercent, warn } from "./terminal.js";

export interface ReplayFlags extends Partial<EventFlags> {
  readonly events?: string;
  readonly eventsSheet?: string;
  readonly eventsEncoding?: string;
  readonly capacity?: number;
}

interface ReplayOutcome {
  /** For the plan's JSON. */
  readonly fields: { readonly replay?: Replay & { readonly largestMeanLoad: number } };
  readonly facts: (predicted: number) => Fact[];
}

type Placement = Pick<PlanFile, "names" | "rates" | "assignment" | "machines">;

/** Totals further apart than this suggest that the plan's rates are for another window. */
const MOST_RATIO = 1.5;

const REQUIRED = ["key", "window"] as const;
const OPTIONAL = ["time", "count", "eventsSheet", "eventsEncoding"] as const;

export function addReplayFlags(command: Command): void {
  const options = [
    new Option("--events <log>", "replay this log, and set the realised maximum beside the predicted one"),
    ...eventOptions(),
    ...logColumnOptions(),
    new Option("--events-sheet <name>", "the log's sheet, if it is a workbook"),
    new Option("--events-encoding <name>", "the log's encoding, if it differs from the plan's"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Replaying a log:"));
}

/** The flags for reading the log, or undefined if there is none. */
function logFlagsOf({ paths }: Input, flags: ReplayFlags): EventFlags | undefined {
  const { events, key, time, window, dateOrder, timeUnit, skipMissing } = flags;
  if (events === undefined) {
    const stray = [...REQUIRED, ...OPTIONAL].find((name) => flags[name] !== undefined);
    if (stray) throw new UsageError(`--${stray.replace(/[A-Z]/, "-$&").toLowerCase()} needs --events`);
    return undefined;
  }
  if (key === undefined || window === undefined) {
    const missing = REQUIRED.filter((name) => flags[name] === undefined);
    throw new UsageError(`--events needs ${missing.map((name) => `--${name}`).join(" and ")}`);
  }
  checkOnePipe([events, ...Object.values(paths)]);
  const encoding = flags.eventsEncoding ?? flags.encoding;
  return {
    key,
    time,
    count: flags.count,
    window,
    dateOrder,
    timeUnit,
    skipMissing,
    encoding,
    sheet: flags.eventsSheet,
  };
}

function warnOfMismatch(result: Replay, { rates }: Placement, { window }: EventFlags): void {
  if (result.unknownKeys.length > 0) {
    const keys = `${count(result.unknownKeys.length, "key")} that the plan lacks`;
    warn(`Left out ${count(result.unknownEvents, "event")} of ${keys}: ${listSome(result.unknownKeys, keyName)}.`);
  }
  const planned = rates.reduce((sum, rate) => sum + rate, 0);
  const logged = result.events / result.windows;
  if (Math.max(planned, logged) > MOST_RATIO * Math.min(planned, logged)) {
    warn(
      `Warning: the plan's rates add up to ${formatNumber(planned)}, but the log has ${formatNumber(logged)} events ` +
        `in ${window.text}. If the rates are for another window, change --window or give --scale.`,
    );
  }
}

/** A replay counts whole events on equal machines. For the rest there is a history, which holds a log's windows. */
function placementOf({ problems: [problem], each }: Input): Placement {
  const { current, history } = problem;
  const beyond = {
    "--each": each,
    "--history": history,
    copies: current?.extraCopies?.at(0),
    capacities: capacitiesOf(problem),
  };
  const stray = Object.entries(beyond).find(([, value]) => value !== undefined)?.[0];
  if (stray === undefined && current) return { ...problem, assignment: current.assignment };
  throw new UsageError(
    `--events does not work with ${stray}; give evaluate the table of poi rates --series as --history`,
  );
}

/** Replays the log, if there is one, against the jobs as they are placed. */
export async function replayLog(input: Input, flags: ReplayFlags): Promise<ReplayOutcome> {
  const logFlags = logFlagsOf(input, flags);
  if (!logFlags || flags.events === undefined) return { fields: {}, facts: () => [] };
  const plan = placementOf(input);
  const { replay } = await import("@poi/planning");
  const counts = await countEvents(flags.events, logFlags);
  const { names, rates, assignment, machines } = plan;
  const result = replay(counts, { jobs: names, assignment, machines, capacity: flags.capacity });
  if (result.events === 0) {
    const keys = listSome(result.unknownKeys, keyName);
    throw new UsageError(
      `${sourceName(flags.events)}: no key is a job of the plan; the keys are ${keys}. Check --key.`,
    );
  }
  warnOfMismatch(result, plan, logFlags);

  const largestMeanLoad = machineLoads(rates, assignment, machines).reduce((most, load) => Math.max(most, load), 0);
  const { realisedMeanMax, standardError, worstMax, overflowWindows, windows } = result;
  const error = standardError === undefined ? "" : `, ± ${formatNumber(Number(standardError.toPrecision(2)))}`;
  const facts = (predicted: number): Fact[] => {
    const side = realisedMeanMax >= predicted ? "above" : "below";
    const miss =
      predicted > 0 ? `; ${formatPercent(Math.abs(realisedMeanMax / predicted - 1))} ${side} the expected` : "";
    const rows: Fact[] = [
      ["Largest mean load", formatNumber(largestMeanLoad), "the maximum if there were no noise"],
      [
        "Realised maximum",
        formatNumber(realisedMeanMax),
        `mean of ${describeWindows(counts, logFlags)}${error}${miss}`,
      ],
      ["Worst window", formatNumber(worstMax)],
    ];
    if (overflowWindows !== undefined) {
      rows.push(["Realised overflow", formatPercent(overflowWindows / windows), count(overflowWindows, "window")]);
    }
    return rows;
  };
  return { fields: { replay: { ...result, largestMeanLoad } }, facts };
}
