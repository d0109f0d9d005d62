// What a user's files and options say is to be solved. The command and the page both start from this.
import type { Copy, Placement, PlacementSpec } from "@poi/bounds";
import type { TimeOptions } from "../events/time-column.js";
import type { JobTable } from "../jobs/read-jobs.js";
import type { ReadOptions, Source } from "../options.js";
import type { SavedPlan } from "../plans/plan-file.js";
import type { SystemName } from "../systems/load-format.js";
import type { SystemDemands } from "../systems/system-format.js";

/** A `FileError` names the one at fault in its `file`. */
export interface ProblemFiles {
  /** A table of jobs or a saved plan, which may have been read already. It is needed unless there is a history. */
  readonly jobs?: Source | SavedPlan;
  /** A table of machines. It replaces a saved plan's cluster. */
  readonly cluster?: Source;
  /** Fresh rates, matched by job. */
  readonly rates?: Source;
  /** Each job's load in each window, matched by job. The jobs' own rates are then not used. */
  readonly history?: Source;
}

/** Each entry names a column of the jobs, or several joined by commas. A saved plan's columns are its rules. */
export interface RuleOptions {
  readonly apart?: readonly string[];
  readonly spread?: readonly string[];
  readonly together?: readonly string[];
  readonly only?: readonly string[];
  /** `memory` takes its ceilings from the cluster's column of that name, and `memory=64` gives one for all. */
  readonly limit?: readonly string[];
}

/** What is given here replaces what a saved plan says; rules join its own. */
export interface ProblemOptions extends ReadOptions, RuleOptions, TimeOptions, Pick<PlacementSpec, "slots" | "copies"> {
  readonly deterministic?: boolean;
  /** The cluster's sheet, if it is in a workbook. */
  readonly clusterSheet?: string;
  /** Likewise the history's. */
  readonly historySheet?: string;
  /** Whether to read where the jobs are now, into `current`. */
  readonly assigned?: boolean;
  /** Whether the number of machines is still to be found. The problems then have 0, and may have no cluster. */
  readonly sizing?: boolean;
  /** Machines to empty, by name; an entry may list several with commas. The cluster need not have them. */
  readonly drain?: readonly string[];
  /** The column of what it costs to move each job. */
  readonly moveCost?: string;
  /** The system that is to carry out the plan. It brings its own rules, and refuses what its file could not express. */
  readonly format?: SystemName;
}

/** One problem, with its jobs in the order of their rows. With no cluster, rules or copies, it has none of those fields. */
export interface StatedProblem extends PlacementSpec, Pick<SystemDemands, "immovable" | "barred"> {
  /** Its group's name, if the jobs are solved in groups. */
  readonly name?: string;
  readonly names: readonly string[];
  readonly rates: Float64Array;
  /** Those to be drained are counted, here and in `machineNames` and `cluster`. */
  readonly machines: number;
  /** Given unless the machines are only numbered. */
  readonly machineNames?: readonly string[];
  /** Where the jobs are now; −1 is nowhere. */
  readonly current?: Placement;
  readonly drain?: readonly number[];
  readonly moveCosts?: Float64Array;
  /** When each of the history's windows begins, in milliseconds since 1970, unless they are only numbered. */
  readonly times?: Float64Array;
  /** Each job's row in its table, if a rule was read from there. */
  readonly rows?: Int32Array;
}

export interface StatedProblems {
  /** One, or one for each group in order of first appearance. */
  readonly problems: readonly StatedProblem[];
  /** The columns that formed the groups. */
  readonly each?: string;
  /** Given if the jobs came from a table. */
  readonly columns?: JobTable["columns"];
  /** What was guessed or left out, in sentences for the user. */
  readonly notes: readonly string[];
}

/**
 * Problems as their jobs' file alone states them. `machines` is 0 if it does not say, and a limit that waits for the
 * cluster has an empty list of ceilings.
 */
export interface Drafts extends StatedProblems, Pick<JobTable, "listing"> {
  /** For each limit that was read from a table, the unit of its sizes. */
  readonly units?: ReadonlyMap<string, string | undefined>;
}

/** The problem with just these jobs, in this order. */
export function withJobs(problem: StatedProblem, jobs: Int32Array): StatedProblem {
  const { names, rates, rules, history, current, moveCosts, rows, immovable, barred } = problem;
  const texts = (all: readonly string[]): string[] => Array.from(jobs, (job) => all[job]);
  const amounts = (all: ArrayLike<number>): Float64Array => new Float64Array(jobs.length).map((_, at) => all[jobs[at]]);
  const copiesOf = (all: readonly Copy[]): Copy[] => {
    const places = new Map(Array.from(jobs, (job, place) => [job, place]));
    const kept = all.map(({ job, machine }) => ({ job: places.get(job) ?? -1, machine })).filter(({ job }) => job >= 0);
    return kept.sort((a, b) => a.job - b.job);
  };
  const seriesOf = ({ windows, loads }: NonNullable<typeof history>): Float64Array => {
    const kept = new Float64Array(jobs.length * windows);
    jobs.forEach((job, place) => kept.set(loads.subarray(job * windows, (job + 1) * windows), place * windows));
    return kept;
  };
  return {
    ...problem,
    names: texts(names),
    rates: amounts(rates),
    rules: rules?.map((rule) =>
      rule.kind === "limit" ? { ...rule, sizes: amounts(rule.sizes) } : { ...rule, labels: texts(rule.labels) },
    ),
    history: history && { ...history, loads: seriesOf(history) },
    current: current && {
      assignment: jobs.map((job) => current.assignment[job]),
      extraCopies: current.extraCopies && copiesOf(current.extraCopies),
    },
    moveCosts: moveCosts && amounts(moveCosts),
    immovable: immovable && copiesOf(immovable.map((job) => ({ job, machine: 0 }))).map(({ job }) => job),
    barred: barred && copiesOf(barred),
    rows: rows && jobs.map((job) => rows[job]),
  };
}

/** Whether the problem's plan needs format version 2. */
export const needsVersion2 = ({ cluster, rules, copies, history }: PlacementSpec): boolean =>
  (cluster ?? rules ?? copies ?? history) !== undefined;
