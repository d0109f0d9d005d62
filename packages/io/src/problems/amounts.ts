import { FileError, quoted } from "../file-error.js";
import { MeasureColumn } from "../values/measure-column.js";

export interface Amounts {
  readonly values: Float64Array;
  /** What they were brought to, such as bytes, if they were written with units. */
  readonly unit?: string;
}

/** A column of text as amounts of at least 0. A missing one is NaN. @throws FileError */
export function readAmounts(
  cells: readonly string[],
  rows: ArrayLike<number>,
  options: ConstructorParameters<typeof MeasureColumn>[0],
): Amounts {
  const column = new MeasureColumn(options);
  cells.forEach((cell, index) => column.add(cell, rows[index]));
  return { values: column.finish(), unit: column.unit };
}

/** A warning if only one side of a limit has a unit, since `4Gi` does not fit under a bare `64`. @throws FileError */
export function unitNotes(limit: string, ofSizes: string | undefined, ofCeilings: string | undefined): string[] {
  if (ofSizes === ofCeilings) return [];
  if (ofSizes && ofCeilings) {
    const cause = `the limit ${quoted(limit)} has its sizes in ${ofSizes} and its ceiling in ${ofCeilings}`;
    throw new FileError(cause, { option: "limit" });
  }
  const bare = ofSizes ? "ceilings" : "sizes";
  return [
    `Warning: the ${bare} of the limit ${quoted(limit)} have no unit, and were taken to be ${ofSizes ?? ofCeilings}.`,
  ];
}
