import { TimeColumn, type TimeOptions } from "../events/time-column.js";
import { FileError } from "../file-error.js";
import { type Row, cellAt } from "../formats/grid.js";
import { withCommas } from "../limits.js";
import { isMissing, isNumeric } from "../values/numbers.js";

/** A history's windows, earliest first. */
export interface Windows {
  /** In milliseconds since 1970. */
  readonly times: Float64Array;
  /** False if the file only numbers its windows. */
  readonly areDated: boolean;
  /** A window's time, as a message gives it. */
  describe(window: number): string;
}

/** 1973: a smaller number is a count, and no date. */
const EARLIEST_DATE = 1e11;
/** Months and days with a change of the clocks differ by less. */
const MOST_UNEVENNESS = 1 / 8;

export const isoTime = (time: number): string => new Date(time).toISOString().replace(".000Z", "Z");

/** Numbers the times of a table as they are met. Each spelling is parsed once. */
export class Stamps {
  private readonly stampOfText = new Map<string, number>();
  private readonly times: number[] = [];
  private readonly column: TimeColumn;

  constructor(
    private readonly columns: readonly number[],
    options: TimeOptions,
  ) {
    this.column = new TimeColumn(options, (stamp, time) => (this.times[Number(stamp)] = time));
  }

  get count(): number {
    return this.stampOfText.size;
  }

  of(row: Row): number {
    const { columns, stampOfText } = this;
    const text =
      columns.length === 1 ? String(cellAt(row, columns[0])) : columns.map((at) => cellAt(row, at)).join(" ");
    let stamp = stampOfText.get(text);
    if (stamp !== undefined) return stamp;
    if (isMissing(text.trim())) throw new FileError("the time is missing", { row: row.number });
    // A substring keeps alive the whole text that it was cut from; a copy lets that piece of the file go.
    stampOfText.set(text.split("").join(""), (stamp = stampOfText.size));
    this.column.add(String(stamp), text, row.number);
    return stamp;
  }

  /** `windowOf[stamp]` is a stamp's window. Two spellings of one time share theirs. */
  finish(notes: string[]): Windows & { readonly windowOf: Int32Array } {
    this.column.finish();
    const times = Float64Array.from(new Set(this.times)).sort();
    const windowAt = new Map(Array.from(times, (time, window) => [time, window]));
    const windowOf = Int32Array.from(this.times, (time) => windowAt.get(time) ?? 0);
    const texts = [...this.stampOfText.keys()];
    const areDated = !isNumeric(texts[0]) || times[times.length - 1] >= EARLIEST_DATE;
    const describe = (window: number): string => {
      const text = texts[windowOf.indexOf(window)];
      if (!areDated) return `window ${text}`;
      return isNumeric(text) ? `${text} (${isoTime(times[window])})` : text;
    };
    if (areDated) notes.push(...this.column.notes);
    return { times, areDated, describe, windowOf };
  }
}

export function warnOfUnevenness(windows: Windows): string[] {
  const { times } = windows;
  const steps = times.subarray(1).map((time, window) => time - times[window]);
  const usual = steps.toSorted()[(steps.length - 1) >> 1];
  const isOdd = (step: number): boolean => Math.abs(step - usual) > MOST_UNEVENNESS * usual;
  const first = steps.findIndex(isOdd);
  if (first < 0) return [];
  const odd = steps.filter(isOdd).length;
  const others = odd === 1 ? "" : `, and ${withCommas(odd - 1)} more ${odd === 2 ? "is" : "are"} unusual too`;
  return [
    `Warning: the history's windows are uneven. The step from ${windows.describe(first)} to ` +
      `${windows.describe(first + 1)} is ${Number((steps[first] / usual).toPrecision(3))} times the usual one${others}. ` +
      "Every window counts the same, and none is made up for a gap.",
  ];
}
