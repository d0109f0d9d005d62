// The flags that commands share. Those for reading files parse into @poi/io's options of the same names.
import { SYSTEM_NAMES, type SystemName } from "@poi/io";
import { LIMITS } from "@poi/ptas";
import type { BackendName } from "@poi/solver-adapters";
import { type Command, InvalidArgumentError, Option } from "commander";
import { formatNumber } from "./terminal.js";

export interface RunFlags {
  readonly timeLimit: number;
  readonly backend: BackendName;
}

export interface OutputFlags {
  readonly json?: boolean;
  readonly output?: string;
  readonly report?: string;
  readonly format?: SystemName;
}

/** Makes a parser of decimal numbers. `Number` alone would accept "", "0x10" and "Infinity". */
function numberWhere(holds: (value: number) => boolean, requirement: string): (text: string) => number {
  return (text) => {
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
    if (Number.isFinite(value) && holds(value)) return value;
    throw new InvalidArgumentError(`It must be ${requirement}.`);
  };
}

export const wholeNumber = (least: number, most?: number): ((text: string) => number) =>
  numberWhere(
    (value) => Number.isSafeInteger(value) && value >= least && value <= (most ?? Infinity),
    `a whole number ${most === undefined ? `of at least ${least}` : `from ${least} to the limit of ${formatNumber(most)}`}`,
  );

const positiveNumber = numberWhere((value) => value > 0, "a number above 0");
export const fraction = numberWhere((value) => value > 0 && value < 1, "a number between 0 and 1");

const DELIMITER_NAMES = new Map(
  Object.entries({ comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", pipe: "|", space: " " }),
);

function delimiter(text: string): string {
  const character = DELIMITER_NAMES.get(text.toLowerCase()) ?? text;
  if (character.length === 1) return character;
  throw new InvalidArgumentError("It must be one character, or comma, semicolon, tab, pipe or space.");
}

const fillValue = numberWhere((value) => value >= 0, "mean, median or a number of at least 0");
const seconds = numberWhere((value) => value >= 0, 'a number of seconds, or "none"');

export const machinesOption = (): Option =>
  new Option("-m, --machines <count>", "number of machines").argParser(wholeNumber(1, LIMITS.machines));

export const epsilonOption = (usual: number): Option =>
  new Option("-e, --epsilon <gap>", "the gap to prove: 0.01 is within 1% of the best")
    .argParser(
      numberWhere((value) => value >= LIMITS.leastEpsilon && value < 1, `at least ${LIMITS.leastEpsilon} and below 1`),
    )
    .default(usual);

export const slotsOption = (): Option =>
  new Option("--slots <count>", "the most jobs that a machine may hold").argParser(wholeNumber(1));

/** An option whose values are gathered in a list. */
export const repeatable = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);

export const capacityOption = (): Option =>
  new Option("--capacity <load>", "the most arrivals that a machine can take in a window").argParser(
    numberWhere((value) => value >= 0, "a number of at least 0"),
  );

export const deterministicOption = (): Option =>
  new Option("--deterministic", "take the rates as fixed sizes, and minimise the largest load");

export function addGroup(command: Command, heading: string, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}

const READING = "Reading the file:";

/** The first flag for reading a table that the user gave, if any. */
export const readingFlagGiven = (command: Command): string | undefined =>
  command.options.find(
    (option) => option.helpGroupHeading === READING && command.getOptionValue(option.attributeName()) !== undefined,
  )?.long;

export const addFileFlags = (command: Command): Command =>
  addGroup(command, READING, [
    new Option("--sheet <name>", "the workbook's sheet, by name or number"),
    new Option("--encoding <name>", "the text's encoding, such as windows-1250"),
    new Option("--delimiter <character>", "what separates the cells").argParser(delimiter),
    new Option("--header-row <row>", "the header's row, or 0 if there is none").argParser(wholeNumber(0)),
  ]);

export const addJobFlags = (command: Command): Command =>
  addFileFlags(
    addGroup(command, READING, [
      new Option("--job-column <columns>", "the column of names, by name or number; join several with commas"),
      new Option("--rate-column <column>", "the column of rates"),
      new Option("--scale <factor>", "multiply the rates: 60 turns rates a second into rates a minute").argParser(
        positiveNumber,
      ),
      new Option("--skip-missing", "leave out rows whose rate is blank or N/A"),
      new Option("--fill-missing <rate>", "give such rows a rate: mean, median or a number")
        .argParser((text) => (text === "mean" || text === "median" ? text : fillValue(text)))
        .conflicts("skipMissing"),
      new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]),
    ]),
  );

export const addAssignmentFlags = (command: Command): Command =>
  addJobFlags(addGroup(command, READING, [new Option("--machine-column <column>", "the column of machines")]));

export const timeLimitOption = (): Option =>
  new Option("--time-limit <seconds>", 'stop after this long; "none" lifts the limit')
    .argParser((text) => (text.toLowerCase() === "none" ? Infinity : seconds(text)))
    .default(60);

export const addRunFlags = (command: Command): Command =>
  command
    .addOption(timeLimitOption())
    .addOption(new Option("--backend <name>", "the ILP solver").choices(["highs", "glpk", "jslp"]).default("highs"));

export const reportOption = (): Option => new Option("--report <file>", "write a page of charts, as HTML");

export const formatOption = (): Option =>
  new Option("--format <system>", "give the plan as the file that this system carries out").choices(SYSTEM_NAMES);

export const addOutputFlags = (command: Command, ...more: Option[]): Command =>
  addGroup(command, "Output:", [
    new Option("--json", "print JSON in place of the summary"),
    new Option("-o, --output <file>", "write the plan as .csv, .tsv, .json or .xlsx"),
    reportOption(),
    ...more,
  ]);

export const addExamples = (command: Command, examples: readonly string[]): Command =>
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
