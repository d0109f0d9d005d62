// A first look at the files, before the machines are known. A solve reads them again, in full.
import { FileError, isMachineHeading, isPlan, listColumns, plansIn } from "@poi/io";
import { readAssignment, readCluster, readHistory, readJobs, readSavedPlan } from "@poi/io";
import type { JobTable, ReadOptions } from "@poi/io";
import type { Contents, Input, Reading, Survey } from "../messages.js";
import { chunksOf, faultOf } from "./files.js";

const HEAD_BYTES = 65_536;
const PREVIEW_ROWS = 3;

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

async function surveyPlan(file: File): Promise<Survey> {
  const plans = plansIn(await readSavedPlan(chunksOf(file)));
  const size = plans.length === 1 ? "a saved plan" : counted(plans.length, "saved plan");
  return { contents: "plan", size, notes: [], preview: [], jobs: 0, machines: plans[0].machines, isAssigned: true };
}

async function surveyHistory(file: File, { options }: Input): Promise<Survey & { isDated: boolean }> {
  const { names, history, times, notes } = await readHistory(chunksOf(file), options);
  const size = `a history of ${counted(names.length, "job")} over ${counted(history.windows, "window")}`;
  const isDated = times !== undefined && history.windows > 1;
  return { contents: "history", size, notes, preview: [], jobs: names.length, isAssigned: false, isDated };
}

function suggestionsFor({ columns, listing }: JobTable): Survey["suggested"] {
  if (listing) return { format: listing.system };
  return columns.all.join() === "layer,expert,rate" ? { each: "layer" } : undefined;
}

/** `readAssignment` takes any spare column for the machines, so it is asked only where the table or the user says so. */
async function readTable(file: File, options: ReadOptions): Promise<JobTable> {
  const table = await readJobs(chunksOf(file), options);
  const { all, job } = table.columns;
  const hasMachines =
    (options.machineColumn ?? table.listing ?? all.find((name) => isMachineHeading(name) && !job.includes(name))) !==
    undefined;
  return (hasMachines && (await readAssignment(chunksOf(file), options).catch(orNothing))) || table;
}

async function surveyJobs(file: File, { files, options }: Input): Promise<Survey> {
  const hasOtherLoads = (files.rates ?? files.history) !== undefined;
  const table = await readTable(
    file,
    hasOtherLoads ? { ...options, ratesOptional: true, rateColumn: undefined } : options,
  );
  const { names, rates, groups, machines, columns, notes } = table;
  // Rows of zeros, as a dense layer has, would not show whether the right column was read.
  const first = rates.findIndex((rate) => rate > 0);
  const start = first < PREVIEW_ROWS ? 0 : first;
  return {
    contents: "jobs",
    size: counted(names.length, "job") + (groups ? ` in ${counted(groups.length, "group")}` : ""),
    notes,
    preview: hasOtherLoads
      ? []
      : names.slice(start, start + PREVIEW_ROWS).map((name, row) => [name, rates[start + row]]),
    jobs: groups?.reduce((most, { jobs }) => Math.max(most, jobs.length), 0) ?? names.length,
    machines,
    isAssigned: columns.machine !== undefined,
    columns,
    suggested: suggestionsFor(table),
  };
}

/** For a look that may find nothing. The solve gives the cause, if it matters. */
function orNothing(error: unknown): undefined {
  if (error instanceof FileError) return undefined;
  throw error;
}

/** A table is taken for a history unasked only if it reads as one, with dates: any table of numbers has "windows". */
async function survey(file: File, input: Input, contents: Contents | undefined): Promise<Survey> {
  if (isPlan(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()))) return surveyPlan(file);
  if (contents === "history") return surveyHistory(file, input);
  const history = (contents ?? input.files.history) ? undefined : await surveyHistory(file, input).catch(orNothing);
  return history?.isDated ? history : surveyJobs(file, input);
}

export async function read(input: Input, contents: Contents | undefined): Promise<Reading> {
  const { jobs = new File([], ""), cluster, rates, history } = input.files;
  const { encoding, decimal } = input.options;
  const result = await survey(jobs, input, contents).catch(faultOf);
  const known = "contents" in result ? (result.columns?.all ?? []) : undefined;
  const columns = known ?? (await listColumns(chunksOf(jobs), input.options).catch(orNothing)) ?? [];
  const loads = history ?? rates;
  const rateColumns = loads ? await listColumns(chunksOf(loads), { encoding }).catch(orNothing) : columns;
  const machines = cluster && (await readCluster(chunksOf(cluster), { encoding, decimal }).catch(orNothing));
  return { result, columns, rateColumns: rateColumns ?? [], clusterSize: machines?.cluster.length };
}
