import { existsSync } from "node:fs";
import { writeHistory, writeJobs } from "@poi/io";
import type { EventCounts, RateEstimate } from "@poi/planning";
import type { Command } from "commander";
import {
  type EventFlags,
  countEvents,
  describeWindows,
  eventOptions,
  keyName,
  listSome,
  logColumnOptions,
  timeOptions,
} from "../events.js";
import { UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { print, printChunks } from "../output.js";
import { count, formatNumber, formatPercent, safe, warn } from "../terminal.js";
import { checkWritable, statOf, writeWhole } from "../write-whole.js";

type RatesFlags = EventFlags & Pick<flag.OutputFlags, "json" | "output"> & { readonly series?: boolean };

/** With fewer, the two end windows, which the log covers in part, may lower the rates by more than a tenth. */
const FEW_WINDOWS = 20;

const rounded = (value: number): string => formatNumber(Number(value.toPrecision(2)));

function findings({ tested, bursty, correlation }: RateEstimate, { series }: RatesFlags): string[] {
  if (!tested) return ["There are too few windows to test whether the arrivals are Poisson."];
  const lines: string[] = [];
  if (bursty.length > 0) {
    const keys = listSome(bursty, ({ job, dispersion }) => `${keyName(job)} ${rounded(dispersion)}`);
    const subject = `${count(bursty.length, "key")} ${bursty.length === 1 ? "is" : "are"}`;
    lines.push(`Warning: ${subject} burstier than Poisson. Variance over mean, which should be 1: ${keys}.`);
  }
  if (correlation?.moveTogether) {
    const { jobs, sharedVariance, byChance, strongestPair } = correlation;
    lines.push(
      `Warning: the ${jobs.length} busiest keys move together. One pattern explains ${formatPercent(sharedVariance)} ` +
        `of their variation, and chance at most ${formatPercent(byChance)}. The closest pair is ` +
        `${strongestPair.jobs.map(keyName).join(" and ")}, with correlation ${rounded(strongestPair.correlation)}.`,
    );
  }
  if (lines.length > 0 && series) return lines.map((line) => line.replace("Warning: ", "Note: "));
  if (lines.length > 0) {
    return [
      ...lines,
      "Real peaks may pass the predicted ones; poi evaluate --events measures them.",
      "To plan for them, add --series here, and give the table to poi solve --history.",
    ];
  }
  return [`Found no key burstier than Poisson${correlation ? ", and no sign that the busiest move together" : ""}.`];
}

/** The table of `--series`, with the keys in the order of `names`. */
function seriesOf(counts: EventCounts, names: readonly string[]): AsyncIterable<Uint8Array> {
  const indexOfKey = new Map(counts.keys.map((key, index) => [key, index]));
  const keys = names.map((name) => indexOfKey.get(name) ?? 0);
  return writeHistory({
    names,
    windows: counts.windows,
    timeOf: (window) => counts.start + window * counts.windowMilliseconds,
    loadOf: (job, window) => counts.count(keys[job], window),
  });
}

function isSameFile(...paths: [string, string]): boolean {
  const [first, second] = paths.map((path) => (existsSync(path) ? statOf(path) : undefined));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

async function run(path: string, flags: RatesFlags): Promise<void> {
  const { output } = flags;
  if (flags.series && flags.json && output === undefined) {
    throw new UsageError("--series is a table, and --json prints none; add --output to have both");
  }
  if (output !== undefined) {
    if (!/\.csv$/i.test(output)) throw new UsageError(`--output ${output} must end in .csv; for JSON, use --json`);
    checkWritable(output);
    if (path !== "-" && isSameFile(path, output))
      throw new UsageError(`--output ${output} would replace the log itself`);
  }
  const counts = await countEvents(path, flags);
  const { estimateRates } = await import("@poi/planning");
  const estimate = await estimateRates(counts);
  const { jobs: names, rates, ...tests } = estimate;
  const { events, windows, windowMilliseconds } = counts;
  const start = new Date(Math.max(counts.start, -8.64e15)).toISOString();
  const table = flags.series ? seriesOf(counts, names) : writeJobs({ names, rates });

  // The table has standard output to itself, so that it can be piped.
  const span = `${describeWindows(counts, flags)}, from ${start.replace(".000Z", "Z")}`;
  warn(`Counted ${count(events, "event")} of ${count(names.length, "key")} in ${span}.`);
  if (windows < FEW_WINDOWS) warn("The first and last windows count as whole, so with this few the rates may be low.");
  findings(estimate, flags).forEach(warn);

  if (output !== undefined) await writeWhole(output, table);
  if (flags.json) {
    const jobs = names.map((job, index) => ({ job, rate: rates[index] }));
    await print([JSON.stringify({ events, windows, windowMilliseconds, start, ...tests, jobs }, null, 2)]);
  } else if (output === undefined) await printChunks(table);
  else await print([`Wrote ${safe(output)}.`]);
}

export function addRatesCommand(program: Command): void {
  const command = program
    .command("rates")
    .description("count an event log into a job,rate table, and test whether its arrivals are Poisson")
    .argument("<events>", "a table with one event in each row, or - for standard input")
    .action(run);
  for (const option of eventOptions()) command.addOption(option.makeOptionMandatory());
  for (const option of [...logColumnOptions(), ...timeOptions()]) command.addOption(option);
  command
    .option("--skip-missing", "leave out rows with no key or no time")
    .option("--series", "write each key's count in every window, for --history, in place of its mean")
    .option("--json", "print JSON, with the tests' results, in place of the table")
    .option("-o, --output <file>", "write the table to a .csv file");
  flag.addFileFlags(command);
  flag.addExamples(command, [
    "poi rates events.csv --key tenant --time time --window 1h | poi solve - --machines 8",
    "poi rates events.csv --key tenant --time time --window 1h --series --output history.csv",
    "poi rates log.jsonl.gz --key topic,partition --time ts --window 30s --output rates.csv",
  ]);
}
