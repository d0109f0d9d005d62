// The flags of `--history`, and what they change about a run.
import type { AnyPlanFile } from "@poi/io";
import { type Command, Option } from "commander";
import { timeOptions } from "./events.js";
import { UsageError } from "./failure.js";
import { addGroup } from "./flags.js";

export interface HistoryFlags {
  readonly history?: string;
  /** Absent only with a history. */
  readonly epsilon?: number;
}

/** Whether the plan is for later windows, and so is not to be proved. */
export const aimsAhead = ({ history, epsilon }: HistoryFlags): boolean =>
  history !== undefined && epsilon === undefined;

/** Whether a plan is all that was asked for, so that the command exits 0. */
export const isAsAsked = ({ status }: AnyPlanFile, flags: HistoryFlags): boolean =>
  status === "certified" || (aimsAhead(flags) && status !== "interrupted");

function checkStrayFlags(command: Command): void {
  const { history, events, historySheet, dateOrder, timeUnit } = command.opts<Partial<Record<string, string>>>();
  if (history !== undefined) return;
  if (historySheet !== undefined) throw new UsageError("--history-sheet needs --history");
  if (events !== undefined || (dateOrder ?? timeUnit) === undefined) return;
  const replays = command.options.some(({ long }) => long === "--events");
  throw new UsageError(`${dateOrder ? "--date-order" : "--time-unit"} needs ${replays ? "--events or " : ""}--history`);
}

export function addHistoryFlags(command: Command): void {
  addGroup(command, "Planning from a history:", [
    new Option("--history <file>", "each job's load in each window; with no --epsilon, plan for later windows"),
    new Option("--history-sheet <name>", "its sheet, if it is a workbook"),
    ...timeOptions(),
  ]);
  command.hook("preAction", () => {
    checkStrayFlags(command);
    if (command.getOptionValue("history") !== undefined && command.getOptionValueSource("epsilon") === "default") {
      command.setOptionValue("epsilon", undefined);
    }
  });
}
