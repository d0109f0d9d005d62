// The one interface behind which each system's format is a file of this folder. A run calls `check`, adds `demands`
// to each problem, solves, and calls `write`.
import type { Copy, PlacementSpec, Rule } from "@poi/bounds";
import type { SavedPlan } from "../plans/plan-file.js";
import type { Listing } from "./listing.js";

/** What is known of a problem before it is solved. Jobs and machines are counted from 0, in the order given here. */
export interface SystemProblem extends Pick<PlacementSpec, "cluster" | "slots" | "copies"> {
  /** The group's name, such as a layer's number, if the table is solved in groups. */
  readonly group?: string;
  readonly names: readonly string[];
  readonly rates: Float64Array;
  readonly machines: number;
  readonly drain?: readonly number[];
  /** Given unless the machines are only numbered. Those to be drained are among them. */
  readonly machineNames?: readonly string[];
  /** Given when rebalancing: each job's machine now, or −1 if it has none. */
  readonly current?: Int32Array;
  /** Given if the jobs came from a system's own list of them. */
  readonly listing?: Listing;
  /** Whether rows with no rate were to be left out. */
  readonly skipsRows?: boolean;
}

/** What a system asks of any plan that it is to carry out. */
export interface SystemDemands {
  /** They join the user's own rules. */
  readonly rules: readonly Rule[];
  /** Jobs that must stay where they are. Like `barred`, this holds for one rebalancing only. */
  readonly immovable?: readonly number[];
  /** Machines to which a job may not move. */
  readonly barred?: readonly Copy[];
}

export interface SystemFile {
  /** Absent if there is nothing for the system to do. Then no file is written, and a note says so. */
  readonly text?: string;
  /** What the user should know before applying it, in sentences. */
  readonly notes: readonly string[];
}

/** The file that one system takes, to carry out a plan. */
export interface SystemFormat {
  /** A name for the file, where the user gives none. */
  readonly fileName: string;
  /** Refuses what the file could not express. There is one problem for each group. @throws FileError */
  check(problems: readonly SystemProblem[]): void;
  /** For a problem that has passed `check`. */
  demands?(problem: SystemProblem): SystemDemands;
  /** For a plan of problems that have passed `check`. @throws FileError */
  write(saved: SavedPlan): SystemFile;
}
