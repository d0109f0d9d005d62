/** Where an item is before it is placed. */
export const NOWHERE = -1;

/**
 * A rule as the search sees it, which never asks which rule it is. A guard's strain is 0 if the rule holds, and
 * otherwise about the number of units that must move. It is a multiple of 2^-24, so sums of changes are exact.
 */
export interface Guard {
  /** Notes that a unit goes from one machine to another, either of which may be `NOWHERE`. Returns the rise in strain. */
  move(unit: number, from: number, to: number): number;
  /** For each machine, if the rule cannot tell some apart: those with one number refuse the same units. */
  readonly domainOf?: Int32Array;
  /** The machines that could ever take the unit, if the rule bars most of them for good. */
  choicesOf?(unit: number): Int32Array | undefined;
}
