// What `rates` and `evaluate --events` share: the flags that describe a log, and counting it.
import { type LogOptions, parseDuration, readEvents } from "@poi/io";
import type { EventCounts } from "@poi/planning";
import { InvalidArgumentError, Option } from "commander";
import { readFrom } from "./input.js";
import { count, shortName, warn } from "./terminal.js";

export interface EventFlags extends LogOptions {
  readonly window: { readonly text: string; readonly milliseconds: number };
}

const DAY = 86_400_000;
const MOST_LISTED = 5;

function window(text: string): EventFlags["window"] {
  const milliseconds = parseDuration(text);
  if (milliseconds !== undefined) return { text, milliseconds };
  throw new InvalidArgumentError("It must be a length with a unit, such as 500ms, 30s, 15m, 1h, 1d or 1w.");
}

/** The flags that every log needs. */
export const eventOptions = (): Option[] => [
  new Option("--key <columns>", "the column that names each event's job, by name or number; join several with commas"),
  new Option("--window <length>", "the window to count in, such as 30s, 15m, 1h, 1d or 1w").argParser(window),
];

/** The flags for the columns that a log may leave unnamed. */
export const logColumnOptions = (): Option[] => [
  new Option("--time <columns>", "the column of times, or date,time for two; times with no zone are in UTC"),
  new Option("--count <column>", "the column that says how many events a row stands for"),
];

/** The flags that settle an ambiguous time. */
export const timeOptions = (): Option[] => [
  new Option("--date-order <order>", "how to read a date such as 03/04/2024").choices(["dmy", "mdy", "ymd"]),
  new Option("--time-unit <unit>", "how to read a time that is a number").choices([
    "s",
    "ms",
    "us",
    "ns",
    "spreadsheet",
  ]),
];

export async function countEvents(path: string, flags: EventFlags): Promise<EventCounts> {
  const { EventCounts } = await import("@poi/planning");
  const counts = new EventCounts(flags.window.milliseconds);
  let timesOfDay = 0;
  const notes = await readFrom(path, (chunks) =>
    readEvents(chunks, flags, (key, time, events) => {
      if (time % DAY !== 0) timesOfDay++;
      counts.add(key, time, events);
    }),
  );
  notes.forEach(warn);
  if (timesOfDay === 0 && counts.windows > 1 && flags.window.milliseconds % DAY !== 0) {
    warn("Warning: every event is at midnight, as when a log has dates but no times. Use a window of whole days.");
  }
  return counts;
}

export const describeWindows = ({ windows }: EventCounts, { window }: EventFlags): string =>
  `${count(windows, "window")} of ${window.text}`;

/** The first few of a list, in one line. */
export function listSome<T>(items: readonly T[], describe: (item: T) => string): string {
  const more = items.length > MOST_LISTED ? ` and ${count(items.length - MOST_LISTED, "other")}` : "";
  return items.slice(0, MOST_LISTED).map(describe).join(", ") + more;
}

export const keyName = (key: string): string => shortName(key, 40);
