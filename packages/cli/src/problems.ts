// The one way in for the commands that plan: from flags and paths to problems.
import { type ProblemOptions, type StatedProblems, readProblems } from "@poi/io";
import { LIMITS } from "@poi/ptas";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "./failure.js";
import { addGroup, repeatable, slotsOption, wholeNumber } from "./flags.js";
import type { HistoryFlags } from "./history.js";
import { type Paths, readFiles, sourceName, titleOf } from "./input.js";
import { warn } from "./terminal.js";

/** The flags parse into @poi/io's options of the same names. Those added here are paths. */
export interface ProblemFlags extends ProblemOptions, HistoryFlags {
  readonly cluster?: string;
  readonly rates?: string;
}

export interface Input extends StatedProblems {
  readonly paths: Paths;
  /** For the head of a report. */
  readonly title: string;
}

/** `reduce` takes five times as long. */
function sumOf(rates: Float64Array): number {
  let sum = 0;
  for (let job = 0; job < rates.length; job++) sum += rates[job];
  return sum;
}

export async function loadInput(path: string | undefined, flags: ProblemFlags): Promise<Input> {
  checkClusterSheet(flags);
  const { cluster, rates, history } = flags;
  const main = path ?? history;
  if (main === undefined) throw new UsageError("missing required argument 'jobs'; give a table of jobs, or --history");
  const paths = { jobs: path, cluster, rates, history };
  const stated = await readFiles(paths, (files) => readProblems(files, flags));
  stated.notes.forEach(warn);
  if (history === undefined && stated.problems[0].objective === "history") {
    const remedy = flags.sizing ? "which size cannot use" : "so give one with --history";
    throw new UsageError(
      `${sourceName(main)}: the plan is from a history, ${remedy}; --deterministic takes its means alone`,
    );
  }
  if (stated.problems.some(({ rates }) => !(sumOf(rates) <= LIMITS.totalRate))) {
    const limit = LIMITS.totalRate.toExponential().replace("+", "");
    throw new UsageError(`${sourceName(history ?? rates ?? main)}: the total rate is past the limit of ${limit}`);
  }
  return { ...stated, paths, title: titleOf(main) };
}

export function checkClusterSheet({ cluster, clusterSheet }: ProblemFlags): void {
  if (clusterSheet !== undefined && cluster === undefined) throw new UsageError("--cluster-sheet needs --cluster");
}

function copies(text: string): number | "fill" {
  if (text === "fill") return text;
  if (/^\d+$/.test(text)) return wholeNumber(0)(text);
  throw new InvalidArgumentError('It must be a whole number of at least 0, or "fill".');
}

const ruleOptions = (): Option[] => [
  new Option("--cluster <file>", "a table of machines, with their capacity, zone, slots and tags"),
  new Option("--cluster-sheet <name>", "its sheet, if it is a workbook"),
  slotsOption(),
  repeatable("--apart <columns>", "jobs with the same value go on different machines"),
  repeatable("--spread <columns>", "jobs with the same value are spread over the zones"),
  repeatable("--together <columns>", "jobs with the same value share a machine"),
  repeatable("--only <column>", "the machines, zones or tags that a job may use: ssd|!node-3"),
  repeatable("--limit <column[=N]>", "cap its sum on a machine at the cluster's column, or at N"),
  new Option("--copies <count>", 'split hot jobs over so many more copies; "fill" uses every slot').argParser(copies),
  new Option("--each <columns>", "solve each group of rows, such as a layer, by itself"),
];

/** Adds the flags for machines and rules. Those in `refused` are hidden, and end the command with the reason given. */
export function addRuleFlags(command: Command, refused: Readonly<Partial<Record<string, string>>> = {}): void {
  const options = ruleOptions();
  for (const option of options) {
    const reason = refused[option.attributeName()];
    if (reason === undefined) continue;
    option.hideHelp().argParser(() => {
      throw new UsageError(`--${option.name()} does not work with ${command.name()}: ${reason}`);
    });
  }
  addGroup(command, "Machines and rules (a rule names columns of the jobs, and may be repeated):", options);
}

export const ratesOption = (): Option =>
  new Option("--rates <file>", "take fresh rates from this table, matched by job");
