import { FileError, quoted } from "../file-error.js";
import { splitTime, timeIn, type DateOrder, type WrittenTime } from "../values/calendar.js";

export type TimeUnit = "s" | "ms" | "us" | "ns" | "spreadsheet";

export interface TimeOptions {
  /** For dates such as 03/04/2024. Default: whatever another date in the log shows. */
  readonly dateOrder?: DateOrder;
  /** For times that are numbers: a unit since 1970, or a spreadsheet's days since 1900. Default: told by their size. */
  readonly timeUnit?: TimeUnit;
}

/** `elapsed` is a number too small to be a date, taken as seconds. `digits` is a date such as 20240131. */
type NumberKind = TimeUnit | "elapsed" | "digits";

const DAY = 86_400_000;
const LATEST_TIME = 8.64e15;

/** 1970-01-01 in a spreadsheet's count of days. */
const SPREADSHEET_EPOCH = 25_569;

/** How many rows may wait for a date that settles the order. It bounds the memory. */
const MOST_WAITING = 500_000;

const NUMBER = /^[-+]?\d{1,20}(?:\.\d{1,20})?(?:e\+?\d\d?)?$/i;
const DECIMAL_COMMA = /^\d{4,20},\d{1,20}$/;
const GROUPED = /^\d{1,3}([,.'\s])\d{3}(?:\1\d{3}){2,5}$/;
const DATE_DIGITS = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d(?:\d{4}|\d{6})?$/;

const ORDER_NAMES = { dmy: "day/month/year", mdy: "month/day/year", ymd: "year/month/day" };

function numberIn(text: string): number {
  if (NUMBER.test(text)) return Number(text);
  if (DECIMAL_COMMA.test(text)) return Number(text.replace(",", "."));
  return GROUPED.test(text) ? Number(text.replace(/\D/g, "")) : NaN;
}

/** From 1973 to 5138 the units since 1970 do not overlap. */
function kindOf(value: number, text: string): NumberKind {
  if (DATE_DIGITS.test(text)) return "digits";
  if (value < 1e8) return "elapsed";
  return value < 1e11 ? "s" : value < 1e14 ? "ms" : value < 1e17 ? "us" : "ns";
}

function millisecondsOf(value: number, kind: Exclude<NumberKind, "digits">): number {
  // Rounding keeps 1/24 of a day from falling just short of the hour.
  if (kind === "spreadsheet") return Math.round((value - SPREADSHEET_EPOCH) * DAY);
  return kind === "ms" ? value : kind === "us" ? value / 1e3 : kind === "ns" ? value / 1e6 : value * 1000;
}

/** Reads a column of times, holding all its rows to one way of writing them. */
export class TimeColumn {
  readonly notes: string[] = [];
  private order: DateOrder | undefined;
  private numberKind: NumberKind | undefined;
  /** Rows whose date is valid in two orders, until another date settles which. */
  private waiting: { readonly key: string; readonly time: WrittenTime }[] = [];
  private firstWaiting = { text: "", row: 0 };

  constructor(
    private readonly options: TimeOptions,
    private readonly onEvent: (key: string, time: number) => void,
  ) {
    this.order = options.dateOrder;
  }

  add(key: string, text: string, row: number): void {
    const value = numberIn(text);
    if (Number.isNaN(value)) this.addDate(key, text, row);
    else this.addNumber(key, value, text, row);
  }

  /** @throws FileError if some dates are still ambiguous. */
  finish(): void {
    if (this.waiting.length > 0) throw this.ambiguity("no other date");
  }

  private addNumber(key: string, value: number, text: string, row: number): void {
    const kind = this.options.timeUnit ?? this.inferKind(value, text, row);
    if (kind === "digits") {
      this.addDate(key, text, row);
      return;
    }
    // Nanoseconds have more digits than a double, and rounding them could change the window.
    const time = kind === "ns" && /^\d{7,}$/.test(text) ? Number(text.slice(0, -6)) : millisecondsOf(value, kind);
    if (!(Math.abs(time) <= LATEST_TIME)) {
      throw new FileError(`the time ${quoted(text)} is past the range of dates`, { row, option: "timeUnit" });
    }
    this.onEvent(key, time);
  }

  private inferKind(value: number, text: string, row: number): NumberKind {
    const kind = kindOf(value, text);
    const where = { row, option: "timeUnit" };
    if (this.numberKind === undefined && kind === "elapsed") {
      // As days, these are the years 1954 to 2119.
      if (value >= 20_000 && value <= 80_000) {
        throw new FileError(`the time ${quoted(text)} may be seconds, or a spreadsheet's count of days`, where);
      }
      this.notes.push(`The times are plain numbers, such as ${text}; they were read as seconds.`);
    }
    this.numberKind ??= kind;
    // A count may spell a date by chance.
    const matches = kind === this.numberKind || (kind === "digits" && kindOf(value, "") === this.numberKind);
    if (!matches) throw new FileError(`the time ${quoted(text)} does not look like the numbers above it`, where);
    return this.numberKind;
  }

  private addDate(key: string, text: string, row: number): void {
    const written = splitTime(text);
    if (!written) throw new FileError(`${quoted(text)} is not a time such as 2024-01-31T14:05:00Z`, { row });
    const order = written.order === "ymd" ? "ymd" : (this.order ?? written.order ?? this.settle(written, text, row));
    if (order === "unknown") {
      throw new FileError(`${quoted(text)} may start with the day, the month or the year`, {
        row,
        option: "dateOrder",
      });
    }
    if (order === undefined) {
      this.wait(key, written, text, row);
      return;
    }
    const time = timeIn(written, order);
    if (Number.isNaN(time)) {
      const option = written.order === "ymd" ? undefined : "dateOrder";
      throw new FileError(`${quoted(text)} is not a date, read as ${ORDER_NAMES[order]}`, { row, option });
    }
    this.onEvent(key, time);
  }

  /** The order to read this date in, or undefined if it differs between two valid ones. */
  private settle(written: WrittenTime, text: string, row: number): DateOrder | undefined {
    const [dayFirst, monthFirst] = [timeIn(written, "dmy"), timeIn(written, "mdy")];
    // Invalid either way, or the same either way: the date shows nothing about the others.
    if (Object.is(dayFirst, monthFirst)) return "dmy";
    if (!Number.isNaN(dayFirst) && !Number.isNaN(monthFirst)) return undefined;
    const order = Number.isNaN(dayFirst) ? "mdy" : "dmy";
    this.order = order;
    this.notes.push(`Dates were read as ${ORDER_NAMES[order]}, as ${quoted(text)} in row ${row} shows.`);
    for (const { key, time } of this.waiting) this.onEvent(key, timeIn(time, order));
    this.waiting = [];
    return order;
  }

  private wait(key: string, time: WrittenTime, text: string, row: number): void {
    if (this.waiting.length === 0) this.firstWaiting = { text, row };
    if (this.waiting.push({ key, time }) > MOST_WAITING) throw this.ambiguity(`none of the next ${MOST_WAITING} dates`);
  }

  private ambiguity(subject: string): FileError {
    const { text, row } = this.firstWaiting;
    const message = `${quoted(text)} may have the day or the month first, and ${subject} shows which`;
    return new FileError(message, { row, option: "dateOrder" });
  }
}
