import { CHUNK_BYTES, chain, chunksOf, joinBytes, takeHead, withinLimit } from "../bytes/streams.js";
import { type ColumnChoice, chooseColumns } from "../columns/choose.js";
import { plainName } from "../columns/headings.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { tooManyJobs } from "../limits.js";
import type { FileOptions, ReadOptions, Source } from "../options.js";
import type { PlanFile } from "../plans/plan-file.js";
import { isPlan, readPlan } from "../plans/read-plan.js";
import { asShardListing } from "../systems/cat-shards.js";
import type { Listing } from "../systems/listing.js";
import { type Table, openTable } from "../table/open-table.js";
import { withRateInEachRow } from "../table/reshape.js";
import { isSurelyPastLimit } from "./count-jobs.js";
import type { Entries } from "./entries.js";
import { type Machines, numberMachines } from "./machines.js";
import { readUnder } from "./table-jobs.js";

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

function groupsOf(ofJob: readonly string[]): JobGroup[] {
  const groups = new Map(Array.from(new Set(ofJob), (name) => [name, [] as number[]]));
  ofJob.forEach((name, job) => groups.get(name)?.push(job));
  return Array.from(groups, ([name, jobs]) => ({ name, jobs }));
}

function tableOf(
  jobs: Entries,
  naming: readonly number[],
  table: Table,
  choice: ColumnChoice,
  options: ReadOptions,
): AssignmentTable {
  const { labels, listing } = table;
  const columns = {
    all: labels,
    job: naming.map((column) => labels[column]),
    rate: labels.at(choice.rate ?? Infinity) ?? "",
    ...(choice.machine === undefined ? {} : { machine: labels[choice.machine] }),
  };
  const notes = [
    ...(listing?.system === "kafka" ? [] : columnNote(columns, options)),
    ...choice.notes,
    ...table.notes,
    ...(listing?.notes ?? []),
  ];
  const machines = numberMachines(jobs, listing ? 0 : options.machines, notes);
  return {
    names: jobs.names,
    rates: jobs.rates,
    columns,
    notes,
    ...machines,
    machines: table.machines ?? machines.machines,
    ...(listing && { listing }),
    ...(jobs.groups && { groups: groupsOf(jobs.groups) }),
    ...(options.keep && {
      kept: new Map(options.keep.map((name, entry) => [name, jobs.kept[entry]])),
      rows: jobs.rows,
    }),
  };
}

function checkHoldsJobs({ listing, isLog }: Table, options: ReadOptions): void {
  if (listing?.system === "kafka" && !options.ratesOptional && options.fillMissing === undefined)
    throw new FileError("Kafka's description of its topics has no rates", { option: "rates" });
  if (isLog && options.rateColumn === undefined)
    throw new FileError("this is a log of events, which must first be counted into rates", { option: "events" });
}

const NO_COLUMNS: ColumnChoice = { namings: [[]], kept: [], notes: [] };

async function readTable(
  bytes: readonly Uint8Array[],
  options: ReadOptions,
  needsMachine: boolean,
): Promise<AssignmentTable> {
  const expectedColumns = [options.jobColumn, options.rateColumn, options.machineColumn].filter(
    (name) => name !== undefined,
  );
  const open = async (): Promise<Table> =>
    withRateInEachRow(
      await asShardListing(await openTable(chain(bytes), { ...options, expectedColumns }), options.asArrived),
      options,
    );
  let table = await open();
  checkHoldsJobs(table, options);
  if (!options.skipMissing && isSurelyPastLimit(bytes, table)) throw tooManyJobs();
  const choice = table.labels.length === 0 ? NO_COLUMNS : chooseColumns(table, options, needsMachine);
  for (let attempt = 0; ; attempt++) {
    const naming = choice.namings[attempt];
    const reading = await readUnder(naming, table, choice, options).catch((error: unknown) => {
      throw withGuessedColumn(error, table, choice, options);
    });
    if ("jobs" in reading) return tableOf(reading.jobs, naming, table, choice, options);
    if (attempt === choice.namings.length - 1) throw reading.clash;
    table = await open();
  }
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
  const { machines, assignment, extraCopies, machineNames, slots, objective, ...jobs } = await read(
    source,
    options,
    false,
  );
  return { ...jobs, ...(machines > 0 ? { machines } : {}) };
}

/** Reads jobs and the machines that they are on, from a `job,rate,machine` table or a saved plan. @throws FileError */
export function readAssignment(source: Source, options: ReadOptions = {}): Promise<AssignmentTable> {
  return read(source, options, true);
}

/** The names of a file's columns, for a user to choose from when `readJobs` chose wrongly. @throws FileError */
export async function listColumns(source: Source, options: FileOptions = {}): Promise<readonly string[]> {
  return (await openTable(source, { ...options, skipMissing: true })).labels;
}
