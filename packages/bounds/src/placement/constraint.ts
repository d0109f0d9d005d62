import type { Machine, Placement } from "./spec.js";
import type { Units } from "./units.js";

/** One way in which a placement breaks a rule. */
export interface Break {
  /** The rule's position in the problem's rules; −1 for slots and copies. */
  readonly rule: number;
  readonly jobs: readonly number[];
  /** In the user's own names. */
  readonly message: string;
}

/** What a constraint is built from, beside its rule. */
export interface Setting {
  readonly cluster: readonly Machine[];
  readonly units: Units;
  /** Quotes the first few jobs by name, and counts the rest. */
  nameJobs(jobs: ArrayLike<number>): string;
}

/**
 * A rule as rows of the form Σ amount ≤ limit, where a unit on a machine adds an amount above 0 to some rows. The
 * search and the prices know rules only in this form. A row that holds for a placement holds for any part of it.
 */
export interface Constraint {
  /** As in `Break`. */
  readonly rule: number;
  /** Such as `apart "partition"`. */
  readonly title: string;
  /** The plain check: it looks at jobs, not units, and shares nothing with the rows. */
  breaksOf(placement: Placement): Iterable<Break>;
  /** Two machines with the same trait can trade all their jobs, as far as this rule goes. */
  traitOf(machine: number): number | string;
  /** Likewise two units can trade machines. */
  traitOfUnit(unit: number): number | string;
  /** Rows are whole numbers from 0, and need not be consecutive. A row may be visited more than once. */
  visitRows(unit: number, machine: number, visit: (row: number, amount: number) => void): void;
  limitOf(row: number): number;
  /** Whether a row is one machine's alone. Each other machine of that kind then has a twin of it. */
  isPrivate(row: number): boolean;
  /** `rowNamed` undoes it. */
  nameOf(row: number): RowName;
  /** −1 if there is no such row. */
  rowNamed(name: RowName): number;
}

/** A row as a certificate names it, which does not depend on the order of the jobs. */
export interface RowName {
  readonly machine: number;
  readonly group?: string;
}

/** Sizes are summed in many orders, so a bound takes a row as kept until it is this far past its limit. */
export const ROW_MARGIN = 1e-10;

export const quote = (text: string): string => JSON.stringify(text);

/** Visits each job's first copy, in order, and then the extra ones. */
export function visitCopies(placement: Placement, visit: (job: number, machine: number) => void): void {
  const { assignment, extraCopies = [] } = placement;
  for (let job = 0; job < assignment.length; job++) visit(job, assignment[job]);
  for (const { job, machine } of extraCopies) visit(job, machine);
}
