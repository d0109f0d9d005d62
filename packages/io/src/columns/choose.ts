// Gives each column of a jobs table its use. Options come first, then the usual headings, then what the columns hold.
import { FileError, quoted, quotedList } from "../file-error.js";
import type { ReadOptions } from "../options.js";
import type { Table } from "../table/open-table.js";
import { isUnit } from "../values/units.js";
import { type Column, classify, holdsDays } from "./classify.js";
import { columnHeaded, findColumn, givenColumns, lookUp } from "./find.js";
import { type Guess, guessMachine, guessRate, isHeadedAsLoad, labelOf } from "./guess.js";
import { headings, isHeaded, plainName } from "./headings.js";

type Indices = readonly number[];

export interface ColumnChoice {
  /** Ways to name the jobs, to be tried in turn until one tells the rows apart. No columns means by position. */
  readonly namings: readonly Indices[];
  /** Undefined only if rates are optional. */
  readonly rate?: number;
  /** Where the rates' units stand apart from their numbers. */
  readonly unit?: number;
  readonly machine?: number;
  /** The columns that tell apart the rows of one job, if it may have several: its samples' times, or its copies. */
  readonly repeats?: { readonly kind: "samples" | "copies"; readonly columns: Indices };
  readonly each?: Indices;
  /** For each entry of the option `keep`. */
  readonly kept: readonly Indices[];
  /** The columns that might have been taken instead. */
  readonly notes: readonly string[];
}

const indicesOf = (columns: readonly Column[]): number[] => columns.map(({ index }) => index);

function doubtOf(what: string, flag: string, guess: Guess | undefined): string[] {
  if (!guess?.others.length) return [];
  const columns = guess.others.length === 1 ? "Another column" : "Other columns";
  return [`${columns} could hold the ${what}: ${quotedList(guess.others.map(labelOf))}. Choose with ${flag}.`];
}

/** Units that differ from row to row, or that only white space has parted from their numbers. */
function unitColumn(table: Table, free: readonly Column[], rate: number): Column | undefined {
  return free.find(({ index, heading, cells }) => {
    if ((index !== rate + 1 && !/^units?$/i.test(heading)) || !cells.every((cell) => isUnit(String(cell))))
      return false;
    const isWorded = cells.some((cell) => String(cell).length > 1) || /^units?$/i.test(heading);
    return isWorded && (table.delimiter === " " || new Set(cells).size > 1);
  });
}

/** From few columns to many. A measure or a time changes from one export to the next, so it is the last resort. */
function guessNamings(table: Table, free: readonly Column[], reserved: Indices, rate = Infinity): Indices[] {
  const timeless = free.filter(({ kind }) => kind !== "time");
  const naming = timeless.filter(
    ({ kind, meaning, heading }) =>
      kind === "label" ||
      kind === "empty" ||
      (kind === "identifier" && meaning !== "setting" && (heading !== "" || !table.header)),
  );
  const usual = naming.filter(({ kind, index }) => kind !== "empty" && (kind === "label" || index < rate));
  const likely = free.length > 1 ? columnHeaded(table, headings("part"), "jobColumn", indicesOf(timeless)) : undefined;
  const hasTimes = timeless.length < free.length;
  const namings = [
    likely === undefined ? [] : [likely],
    indicesOf(usual).filter((column) => !reserved.includes(column)),
    indicesOf(usual),
    indicesOf(naming),
    hasTimes && naming.length > 0 ? [] : indicesOf(timeless),
  ].filter(({ length }) => length > 0);
  if (namings.length > 0 || !hasTimes) return namings.length > 0 ? namings : [[]];
  // Days may be jobs, as in a backfill, if the table was plainly made for balancing.
  if (plainName(table.labels.at(rate) ?? "") === "rate" && free.every(holdsDays)) return [indicesOf(free)];
  const time = quoted(labelOf(free[0]));
  throw new FileError(`no column names the jobs, and ${time} holds times: the rows are the moments of one series`, {
    option: "jobColumn",
  });
}

function repeatsIn(free: readonly Column[]): ColumnChoice["repeats"] {
  const copies = free.filter(({ heading }) => plainName(heading) === "copy");
  if (copies.length > 0) return { kind: "copies", columns: indicesOf(copies) };
  const times = free.filter(({ kind }) => kind === "time");
  return times.length > 0 ? { kind: "samples", columns: indicesOf(times) } : undefined;
}

/** The columns that the caller or the format names jobs by. */
export function knownNaming(
  table: Table,
  { jobColumn, nameBy }: Pick<ReadOptions, "jobColumn" | "nameBy">,
): Indices | undefined {
  if (jobColumn !== undefined) return givenColumns(table, jobColumn, "jobColumn");
  const preferred = table.listing ? undefined : nameBy?.map((name) => lookUp(table, name));
  return preferred?.length && !preferred.includes(-1) ? preferred : table.jobColumns;
}

export function chooseColumns(table: Table, options: ReadOptions, needsMachine: boolean): ColumnChoice {
  const given = (option: "rateColumn" | "machineColumn"): number | undefined =>
    options[option] === undefined ? undefined : findColumn(table, options[option], option);
  const known = knownNaming(table, options);
  const each = options.each === undefined ? undefined : givenColumns(table, options.each, "each");
  const kept = options.keep?.map((columns) => givenColumns(table, columns, "keep")) ?? [];
  const reserved = kept.flat();
  let [rate, machine] = [given("rateColumn"), given("machineColumn")];
  let job = known?.filter((column) => !each?.includes(column));

  const all = classify(table).filter(({ index }) => !each?.includes(index));
  const free = (): Column[] => all.filter(({ index }) => index !== rate && index !== machine && !job?.includes(index));
  const open = (): Column[] => free().filter(({ index }) => !reserved.includes(index));

  rate ??= columnHeaded(table, headings("rate"), "rateColumn", indicesOf(open()));
  const named = job
    ? undefined
    : columnHeaded(table, headings("job"), "jobColumn", indicesOf(free().filter(({ kind }) => kind !== "time")));
  if (named !== undefined) job = [named];

  let machineGuess: Guess | undefined;
  if (needsMachine && machine === undefined) {
    // A series' labels all name it, until one is found to be its machine.
    const labels = known === table.jobColumns ? all.filter(({ index }) => job?.includes(index) && job.length > 1) : [];
    const candidates = [...labels.filter(({ meaning }) => meaning === "machine"), ...open()];
    const needsRate = rate === undefined && !options.ratesOptional;
    machineGuess = guessMachine(candidates, { needsRate, needsName: !job });
    machine = machineGuess?.column.index;
    if (machine === undefined)
      throw new FileError(`no column of machines was found among ${quotedList(table.labels)}`, {
        option: "machineColumn",
      });
  } else if (all.length > 2) {
    // A plan's table also serves as a list of jobs.
    machine ??= columnHeaded(table, ["machine"], "machineColumn", indicesOf(open()));
  }

  // A listing's sizes must not stand in for a rate that the other file lacks.
  const measures = options.ratesOptional ? open().filter((each) => !table.listing && isHeadedAsLoad(each)) : open();
  const rateGuess =
    rate === undefined && (!options.ratesOptional || measures.length > 0) ? guessRate(measures, all) : undefined;
  rate ??= rateGuess?.column.index;
  const unit = rate === undefined ? undefined : unitColumn(table, open(), rate);
  const others = free().filter((column) => column !== unit);

  let namings: Indices[];
  if (!job) namings = guessNamings(table, others, reserved, rate);
  else if (named === undefined) {
    const withoutMachine = job.filter((column) => column !== machine);
    namings = known === table.jobColumns && withoutMachine.length > 0 ? [withoutMachine, job] : [job];
  } else {
    // A pod is named within its namespace, but a column headed `job` must hold the whole name.
    const scopes = others.filter(
      ({ heading }) => isHeaded(heading, "scope") && plainName(table.labels[named]) !== "job",
    );
    namings = [job, [...indicesOf(scopes), named].sort((a, b) => a - b)];
  }
  return {
    namings: [...new Map(namings.map((columns) => [columns.join(), columns])).values()],
    rate,
    unit: unit?.index,
    machine: needsMachine ? machine : undefined,
    repeats: repeatsIn(others.filter(({ index }) => !reserved.includes(index))),
    each,
    kept,
    notes: [...doubtOf("rates", "--rate-column", rateGuess), ...doubtOf("machines", "--machine-column", machineGuess)],
  };
}
