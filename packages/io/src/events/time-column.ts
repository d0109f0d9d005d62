import { FileError, quoted } from "../file-error.js";
import {
  monthWithoutYear,
  splitTime,
  spreadsheetTime,
  timeIn,
  type DateOrder,
  type WrittenTime,
} from "../values/calendar.js";

export type TimeUnit = "s" | "ms" | "us" | "ns" | "spreadsheet";

export interface TimeOptions {
  /** For dates such as 03/04/2024. Default: whatever another date in the log shows. */
  readonly dateOrder?: DateOrder;
  /** For times that are numbers: a unit since 1970, or a spreadsheet's days since 1900. Default: told by their size. */
  readonly timeUnit?: TimeUnit;
}

/** `elapsed` is a number too small to be a date, taken as seconds. `digits` is a date such as 20240131. */
type NumberKind = TimeUnit | "elapsed" | "digits";

const LATEST_TIME = 8.64e15;
/** For times that have none. It is no leap year, like three in four. */
const ASSUMED_YEAR = 2001;

/** How many rows may wait for a date that settles the order. It bounds the memory. */
const MOST_WAITING = 500_000;

const NUMBER = /^[-+]?\d{1,20}(?:\.\d{1,20})?(?:e\+?\d\d?)?$/i;
const DECIMAL_COMMA = /^\d{4,20},\d{1,20}$/;
const GROUPED = /^\d{1,3}([,.'\s])\d{3}(?:\1\d{3}){2,5}$/;
/** A day, and then any of the hour, the minute, the second and its fraction. */
const DAY_DIGITS =
  /(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-4])(?:[0-5]\d(?:[0-6]\d(?:\d{3}|\d{6}|[.,]\d+)?)?)?)?$/;
const DATE_DIGITS = new RegExp(`^(?:19|20)\\d\\d${DAY_DIGITS.source}`);
/** As seconds or milliseconds since 1970 these would be before 1982 or after 2039. */
const SHORT_DATE_DIGITS = new RegExp(`^(?=\\d{10}(?:\\d\\d)?$)(?:2[2-9]|3\\d)${DAY_DIGITS.source}`);
const [YEAR, MONTH, DAY] = ["(?:199|20[0-3])\\d", "(?:0[1-9]|1[0-2])", "(?:0[1-9]|[12]\\d|3[01])"];
/** Dates in digits that are not read: a month, a day of the year, one with no century, or one with its year last. */
const ODD_DATE = new RegExp(
  `^(?:${YEAR}(?:${MONTH}|[0-3]\\d\\d)|[1-3]\\d${MONTH}${DAY}|(?:${DAY}${MONTH}|${MONTH}${DAY})${YEAR}(?:\\d{4}|\\d{6})?)$`,
);
/** Tenths of a microsecond since the year 1 or 1601, for a day of this century. */
const TICKS = /^(?:6[34]|1[23])\d{16}$/;
const ROUNDED = /^\d\.\d{1,5}E\+\d\d$/;
/** The digits of each unit that are finer than a millisecond. */
const FINER_DIGITS = { s: -3, ms: 0, us: 3, ns: 6 };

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

function millisecondsOf(value: number, text: string, kind: Exclude<NumberKind, "digits">): number {
  if (kind === "spreadsheet") return spreadsheetTime(value);
  const finer = FINER_DIGITS[kind === "elapsed" ? "s" : kind];
  // These may be more digits than a double holds, and rounding them could change the window. So they are cut.
  const parts = text.length > 15 ? /^(\d{7,})(?:[.,](\d+))?$/.exec(text) : null;
  if (parts) return Number((parts[1] + (parts.at(2) ?? "").padEnd(3, "0")).slice(0, parts[1].length - finer));
  return finer < 0 ? value * 1000 : value / 10 ** finer;
}

/** The earliest and the latest of some times. One that is NaN makes its length NaN. */
class Span {
  private first = Infinity;
  private last = -Infinity;

  get length(): number {
    return this.last - this.first;
  }

  add(time: number): void {
    [this.first, this.last] = [Math.min(this.first, time), Math.max(this.last, time)];
  }
}

/** Reads a column of times, holding all its rows to one way of writing them. A key is handed back with its time. */
export class TimeColumn<Key = string> {
  readonly notes: string[] = [];
  private order: DateOrder | undefined;
  private numberKind: NumberKind | undefined;
  /** Rows whose date is valid in two orders, until another date settles which. */
  private waiting: { readonly key: Key; readonly time: WrittenTime }[] = [];
  private firstWaiting = { text: "", row: 0 };

  /** Dates such as 24.01.31, as they were read and as they would be with the year first. */
  private shortDates?: { readonly text: string; readonly row: number; readonly asRead: Span; readonly yearFirst: Span };
  private firstMonthWithoutYear = 0;
  /** The first time, for as long as all could be such dates. */
  private oddDates?: { readonly text: string; readonly row: number };

  constructor(
    private readonly options: TimeOptions,
    private readonly onEvent: (key: Key, time: number) => void,
  ) {
    this.order = options.dateOrder;
  }

  add(key: Key, text: string, row: number): void {
    const value = numberIn(text);
    if (Number.isNaN(value)) this.addDate(key, text, row);
    else this.addNumber(key, value, text, row);
  }

  /** @throws FileError if some dates are still ambiguous. */
  finish(): void {
    if (this.waiting.length > 0) throw this.ambiguity("no other date");
    if (this.oddDates) {
      const { text, row } = this.oddDates;
      throw new FileError(`the time ${quoted(text)} may be a count, or a date that is not in the form 20240131`, {
        row,
        option: "timeUnit",
      });
    }
    // A log's days lie close together, and a year that is taken for the day spreads them over decades.
    if (this.shortDates && this.shortDates.yearFirst.length < this.shortDates.asRead.length / 2) {
      const { text, row } = this.shortDates;
      throw new FileError(`${quoted(text)} may start with the year`, { row, option: "dateOrder" });
    }
  }

  private addNumber(key: Key, value: number, text: string, row: number): void {
    const kind = this.options.timeUnit ?? this.inferKind(value, text, row);
    if (kind === "digits") {
      this.addDate(key, text, row);
      return;
    }
    const time = millisecondsOf(value, text, kind);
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
    if (this.numberKind === undefined && kind === "digits" && text.length > 8)
      this.notes.push(`The times, such as ${text}, were read as a year, a month, a day and a time of day.`);
    if (this.numberKind === undefined && SHORT_DATE_DIGITS.test(text))
      throw new FileError(`the time ${quoted(text)} may be a count from 1970, or a date that lacks its century`, where);
    if (this.numberKind === undefined && TICKS.test(text))
      throw new FileError(`the time ${quoted(text)} may be nanoseconds, or the ticks of .NET or Windows`, where);
    if (ROUNDED.test(text) && kind !== "elapsed")
      throw new FileError(`the time ${quoted(text)} has lost its last digits, as in a spreadsheet's narrow column`, {
        row,
      });
    if (this.numberKind === undefined && ODD_DATE.test(text)) this.oddDates = { text, row };
    else if (this.oddDates && !ODD_DATE.test(text)) this.oddDates = undefined;
    this.numberKind ??= kind;
    // A count may spell a date by chance.
    const matches = kind === this.numberKind || (kind === "digits" && kindOf(value, "") === this.numberKind);
    if (!matches) throw new FileError(`the time ${quoted(text)} does not look like the numbers above it`, where);
    return this.numberKind;
  }

  private addDate(key: Key, text: string, row: number): void {
    const written = splitTime(text) ?? splitTime(this.withYear(text, row));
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
    if (this.options.dateOrder === undefined && order !== "ymd" && written.parts[2] < 100) {
      this.shortDates ??= { text, row, asRead: new Span(), yearFirst: new Span() };
      this.shortDates.asRead.add(time);
      this.shortDates.yearFirst.add(timeIn(written, "ymd"));
    }
    this.onEvent(key, time);
  }

  /** Syslog leaves out the year. A month that is far from the first is across the turn of the year. */
  private withYear(text: string, row: number): string {
    const month = monthWithoutYear(text);
    if (month === 0) return text;
    if (/^feb +29/i.test(text)) throw new FileError(`${quoted(text)} has no year, and a leap day needs one`, { row });
    if (this.firstMonthWithoutYear === 0) {
      this.firstMonthWithoutYear = month;
      this.notes.push(
        `The times have no year; they were read as in ${ASSUMED_YEAR}, and as less than half a year apart.`,
      );
    }
    return `${text} ${ASSUMED_YEAR - Math.trunc((month - this.firstMonthWithoutYear) / 7)}`;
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

  private wait(key: Key, time: WrittenTime, text: string, row: number): void {
    if (this.waiting.length === 0) this.firstWaiting = { text, row };
    if (this.waiting.push({ key, time }) > MOST_WAITING) throw this.ambiguity(`none of the next ${MOST_WAITING} dates`);
  }

  private ambiguity(subject: string): FileError {
    const { text, row } = this.firstWaiting;
    const message = `${quoted(text)} may have the day or the month first, and ${subject} shows which`;
    return new FileError(message, { row, option: "dateOrder" });
  }
}
