import { plainName } from "../columns/headings.js";
import { type ColumnChoice, chooseColumns } from "../columns/choose.js";
import { columnHeaded } from "../columns/find.js";
import { isSurelyPastLimit } from "./count-jobs.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { MOST_JOBS, tooManyJobs, withCommas } from "../limits.js";
import { type Machines, MachineColumn } from "./machines.js";
import { MeasureColumn, isMissing } from "../values/numbers.js";
import type { FileOptions, ReadOptions, Source } from "../options.js";
import type { PlanFile } from "../plans/plan-file.js";
import { isPlan, readPlan } from "../plans/read-plan.js";
import { fillMissing } from "../values/fill.js";
import { withCopiesMerged } from "./merge-copies.js";
import { firstRepeat } from "./repeats.js";
import { type Row, RowNumbers, cellAt } from "../formats/grid.js";
import { CHUNK_BYTES, chain, chunksOf, joinBytes, takeHead, withinLimit } from "../bytes/streams.js";
import { type Table, openTable } from "../table/open-table.js";
import { asShardListing } from "../systems/cat-shards.js";
import type { Listing } from "../systems/listing.js";
import { isNamedTotal, sumsOthers } from "./totals.js";

export interface Jobs {
  readonly names: readonly string[];
  readonly rates: Float64Array;
}

export interface JobGroup {
  readonly name: string;
  /** Indices into the table's jobs, ascending. */
  readonly jobs: readonly number[];
}

export interface JobTable extends Jobs {
  /** Each job's text under each entry of `keep`. Several columns are joined with `/`, and are blank if all are. */
  readonly kept?: ReadonlyMap<string, readonly string[]>;
  /** With `keep`: each job's row in the file, for messages. */
  readonly rows?: Int32Array;
  /** With `each`: the groups, in order of first appearance. */
  readonly groups?: readonly JobGroup[];
  /** Given if the file is Kafka's or Elasticsearch's own list of its replicas. */
  readonly listing?: Listing;
  /** Given if the file says how many machines there are. */
  readonly machines?: number;
  /** The file's columns, and those that were read. */
  readonly columns: {
    readonly all: readonly string[];
    readonly job: readonly string[];
    readonly rate: string;
    readonly machine?: string;
  };
  /** What was guessed or left out, in sentences for the user. */
  readonly notes: readonly string[];
}

/** `slots` and `objective` are given by a saved plan. */
export type AssignmentTable = JobTable & Machines & Partial<Pick<PlanFile, "slots" | "objective">>;

interface Contents extends Jobs, Pick<JobTable, "kept" | "rows" | "groups"> {
  readonly machineColumn: MachineColumn;
  /** Set if two rows have the same name. */
  readonly repeat?: FileError;
}

function namePart(row: Row, column: number): string {
  const cell = cellAt(row, column);
  if (typeof cell === "string") return cell;
  if (Math.abs(cell) <= Number.MAX_SAFE_INTEGER) return String(cell);
  throw new FileError("the job's name is a number too long to be read exactly; store it as text", { row: row.number });
}

export function nameOf(row: Row, columns: readonly number[]): string {
  const parts = columns.length === 1 ? undefined : columns.map((column) => namePart(row, column));
  const name = parts ? (parts.some((part) => part !== "") ? parts.join("/") : "") : namePart(row, columns[0]);
  if (name === "") throw new FileError("the job has no name", { row: row.number });
  return name;
}

function joined(row: Row, columns: readonly number[]): string {
  const parts = columns.map((column) => namePart(row, column));
  return parts.some((part) => part !== "") ? parts.join("/") : "";
}

async function readRows(table: Table, columns: ColumnChoice, options: ReadOptions): Promise<Contents> {
  const names: string[] = [];
  const rowNumbers = new RowNumbers();
  const rateColumn = new MeasureColumn({ what: "rate", decimal: options.decimal, delimiter: table.delimiter });
  const kept = (columns.kept ?? []).map((): string[] => []);
  const groupNames: string[] = [];
  const copyNames: string[] = [];
  const machineColumn = new MachineColumn();
  let [skipped, firstSkipped] = [0, 0];
  for await (const batch of table.batches) {
    for (const row of batch) {
      const rate = columns.rate === undefined ? "" : cellAt(row, columns.rate);
      if (isMissing(rate) && !options.ratesOptional && options.fillMissing === undefined) {
        if (skipped++ === 0) firstSkipped = row.number;
        if (options.skipMissing) continue;
        const shown = rate === "" ? "" : ` (${quoted(rate)})`;
        const job = columns.job.map((column) => cellAt(row, column)).join("/");
        throw new FileError(`the rate is missing${shown}${job === "" ? "" : ` for ${quoted(job)}`}`, {
          row: row.number,
          option: "skipMissing",
        });
      }
      rateColumn.add(rate, row.number);
      names.push(columns.job.length === 0 ? String(names.length + skipped + 1) : nameOf(row, columns.job));
      rowNumbers.add(row.number);
      columns.kept?.forEach((group, index) => kept[index].push(joined(row, group)));
      if (columns.copy !== undefined) copyNames.push(namePart(row, columns.copy));
      if (columns.each) groupNames.push(joined(row, columns.each));
      if (columns.machine !== undefined) machineColumn.add(cellAt(row, columns.machine));
    }
    if (names.length > MOST_JOBS + 1) throw tooManyJobs();
  }
  if (skipped === 1) table.notes.push(`Left out 1 row with no rate (row ${firstSkipped}).`);
  if (skipped > 1)
    table.notes.push(`Left out ${withCommas(skipped)} rows with no rate (the first is row ${firstSkipped}).`);

  let rates = rateColumn.finish();
  const last = names.length - 1;
  const rowOf = (job: number): string => `row ${rowNumbers.of(job)}, ${quoted(names[job])}`;
  if (last > 1 && isNamedTotal(names[0]) && sumsOthers(rates[0], rates.subarray(1)))
    table.notes.push(`Kept ${rowOf(0)}, as a job, though it sums the others: only a last row is taken for a total.`);
  if (last > 0 && isNamedTotal(names[last])) {
    if (!sumsOthers(rates[last], rates.subarray(0, last))) {
      table.notes.push(`Kept ${rowOf(last)}, as a job: it is not the sum of the others.`);
    } else if (machineColumn.dropTotal()) {
      table.notes.push(`Left out ${rowOf(last)}, which sums the others.`);
      for (const list of [names, groupNames, ...kept]) list.pop();
      rates = rates.subarray(0, last);
    } else table.notes.push(`Kept ${rowOf(last)}, as a job, though it sums the others: it has a machine.`);
  }
  if (names.length > MOST_JOBS) throw tooManyJobs();

  const repeated =
    columns.job.length === 0
      ? undefined
      : firstRepeat(
          (columns.each ?? columns.copy) === undefined
            ? names
            : names.map((name, job) => `${groupNames[job]}\0${copyNames[job]}\0${name}`),
        );
  const repeat =
    repeated &&
    new FileError(`the job name ${quoted(names[repeated[0]])} is repeated from row ${rowNumbers.of(repeated[0])}`, {
      row: rowNumbers.of(repeated[1]),
      option:
        table.labels.length > columns.job.length + (columns.machine === undefined ? 1 : 2) ? "jobColumn" : undefined,
    });
  if (options.fillMissing !== undefined && !options.ratesOptional)
    table.notes.push(...fillMissing(rates, options.fillMissing));
  const groups = new Map(groupNames.map((name) => [name, [] as number[]]));
  groupNames.forEach((name, job) => groups.get(name)?.push(job));
  return {
    names,
    rates,
    machineColumn,
    repeat,
    ...(options.keep && {
      kept: new Map(options.keep.map((name, index) => [name, kept[index]])),
      rows: Int32Array.from(names, (_, job) => rowNumbers.of(job)),
    }),
    ...(columns.each && { groups: Array.from(groups, ([name, jobs]) => ({ name, jobs })) }),
  };
}

/** Says which columns were taken, unless they were asked for or bear the plain names. */
function columnNote({ job, rate, machine, all }: JobTable["columns"], options: ReadOptions): string[] {
  const obvious =
    (options.jobColumn !== undefined || (job.length === 1 && plainName(job[0]) === "job")) &&
    (options.rateColumn !== undefined || plainName(rate) === "rate") &&
    (options.machineColumn !== undefined || machine === undefined || plainName(machine) === "machine");
  if (obvious || rate === "" || (all.length === 1 && rate === "1")) return [];
  const names = job.length === 0 ? "named the jobs by position" : `names from ${quotedList(job)}`;
  const machines = machine === undefined ? "" : `, machines from ${quoted(machine)}`;
  return [`Took rates from column ${quoted(rate)}${machines} and ${names}.`];
}

/** A bad rate in a column that was only guessed may mean that the guess was wrong. */
function withGuessedColumn(error: unknown, { labels }: Table, choice: ColumnChoice, options: ReadOptions): unknown {
  const label = labels.at(choice.rate ?? Infinity) ?? "";
  const isGuess = labels.length > 2 && options.rateColumn === undefined && plainName(label) !== "rate";
  if (!isGuess || !(error instanceof FileError) || !/^row \d+: the rate /.test(error.message)) return error;
  const cause = `${error.message.replace(/^row \d+: /, "")} (rates were taken from column ${quoted(label)})`;
  return new FileError(cause, { row: error.row, option: error.option ?? "rateColumn" });
}

async function readTable(
  bytes: readonly Uint8Array[],
  options: ReadOptions,
  needsMachine: boolean,
): Promise<AssignmentTable> {
  const expectedColumns = [options.jobColumn, options.rateColumn, options.machineColumn].filter(
    (name) => name !== undefined,
  );
  const open = async (): Promise<Table> =>
    asShardListing(await openTable(chain(bytes), { ...options, expectedColumns }));
  let table = await open();
  const { listing } = table;
  if (listing?.system === "kafka" && !options.ratesOptional && options.fillMissing === undefined)
    throw new FileError("Kafka's description of its topics has no rates", { option: "rates" });
  if (!options.skipMissing && isSurelyPastLimit(bytes, table)) throw tooManyJobs();
  const isEmptyList = table.labels.length === 0;
  let choice: ColumnChoice = isEmptyList
    ? { job: [], rate: 0 }
    : chooseColumns(table, listing ? { ...options, nameBy: undefined } : options, needsMachine);
  let contents = await readRows(table, choice, options).catch((error: unknown) => {
    throw withGuessedColumn(error, table, choice, options);
  });
  if (contents.repeat && choice.widerJob) {
    choice = { ...choice, job: choice.widerJob };
    table = await open();
    contents = await readRows(table, choice, options);
  }
  const copy = contents.repeat && columnHeaded(table, ["copy"]);
  if (copy !== undefined) {
    table = await open();
    contents = await readRows(table, { ...choice, copy }, options);
  }
  if (contents.repeat) throw contents.repeat;

  const { names, rates, machineColumn, kept, rows, groups } = contents;
  const { labels } = table;
  const columns = {
    all: labels,
    job: choice.job.map((column) => labels[column]),
    rate: labels.at(choice.rate ?? Infinity) ?? "",
    ...(choice.machine === undefined ? {} : { machine: labels[choice.machine] }),
  };
  const notes = [
    ...(isEmptyList || listing?.system === "kafka" ? [] : columnNote(columns, options)),
    ...table.notes,
    ...(listing?.notes ?? []),
  ];
  const machines = machineColumn.finish(needsMachine ? names.length : 0, listing ? 0 : options.machines, notes);
  const asRead = {
    names,
    rates,
    columns,
    notes,
    kept,
    rows,
    groups,
    listing,
    ...machines,
    machines: table.machines ?? machines.machines,
  };
  return copy === undefined ? asRead : withCopiesMerged(asRead);
}

async function readSavedPlan(chunks: Source, { encoding }: ReadOptions): Promise<AssignmentTable> {
  const { names, rates, assignment, machines, machineNames, slots, objective } = await readPlan(chunks, { encoding });
  const stray = assignment.findIndex((machine) => machine >= machines);
  if (stray >= 0) throw new FileError(`the plan has no machine ${assignment[stray]}`, { row: stray + 1 });
  const columns = { all: ["job", "rate", "machine"], job: ["job"], rate: "rate", machine: "machine" };
  return { names, rates, assignment, machines, machineNames, slots, objective, columns, notes: [] };
}

async function read(source: Source, options: ReadOptions, needsMachine: boolean): Promise<AssignmentTable> {
  const { scale = 1 } = options;
  if (!(scale > 0 && scale < Infinity)) throw new RangeError(`scale must be positive and finite, got ${scale}`);
  const { head, rest } = await takeHead(chunksOf(source), CHUNK_BYTES);
  const chunks = chain(head, rest);
  const table = isPlan(joinBytes(head))
    ? await readSavedPlan(chunks, options)
    : await readTable(await withinLimit(chunks), options, needsMachine);
  if (scale !== 1) for (let job = 0; job < table.rates.length; job++) table.rates[job] *= scale;
  return table;
}

/** Reads jobs and their rates from a file of any supported format. @throws FileError */
export async function readJobs(source: Source, options: ReadOptions = {}): Promise<JobTable> {
  const { names, rates, machines, columns, notes, kept, rows, groups, listing } = await read(source, options, false);
  return { names, rates, columns, notes, kept, rows, groups, listing, ...(machines > 0 ? { machines } : {}) };
}

/** Reads jobs and the machines that they are on, from a `job,rate,machine` table or a saved plan. @throws FileError */
export function readAssignment(source: Source, options: ReadOptions = {}): Promise<AssignmentTable> {
  return read(source, options, true);
}

/** The names of a file's columns, for a user to choose from when `readJobs` chose wrongly. @throws FileError */
export async function listColumns(source: Source, options: FileOptions = {}): Promise<readonly string[]> {
  return (await openTable(source, options)).labels;
}
