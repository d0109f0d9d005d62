// Dates as logs and spreadsheets write them. `Date.parse` would not do: it reads some forms in the local zone, takes
// every 03/04 for March, and rolls 31 February over.

export type DateOrder = "dmy" | "mdy" | "ymd";

/** A time whose date is three numbers, which may be in more than one order. */
export interface WrittenTime {
  readonly parts: readonly [number, number, number];
  /** Absent when the text does not say whether the day or the month is first; `unknown` when the year may be. */
  readonly order: DateOrder | "unknown" | undefined;
  /** Milliseconds after midnight UTC. */
  readonly clock: number;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** Hours east of UTC. CST, IST and BST are left out, because each names several zones. */
const ZONES = new Map(
  Object.entries({ z: 0, ut: 0, utc: 0, gmt: 0, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9 }).concat(
    Object.entries({ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 }),
  ),
);

const NUMERIC_DATE = /^(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})(?!\d)\.?/;
const COMPACT_DATE = /^(\d{4})(\d\d)(\d\d)/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)(?!\d)/;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[-/ ](\d{1,2})(?:st|nd|rd|th)?,?[-/ ](\d{4})(?!\d)/;
const YEAR_THEN_NAME = /^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d{1,2})(?!\d)/;
const YEAR_LAST = /^([a-z]{3} \d{1,2}) (\d\d:\d\d:\d\d(?: [a-z]{3,4}| [-+]\d{4})?) (\d{4})$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK =
  /^(?:[t_: ]|, | at | @ )(\d{1,2})([:.])(\d\d)(?:\2(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?(?![a-z]))? ?(.*)$/;
const COMPACT_CLOCK = /^[t_ -]?(\d\d)()(?:(\d\d)(?:(\d\d)(?:[.,]?(\d+))?)?)?() ?(.*)$/;
const OFFSET = /^(?:utc|gmt)?([-+])(\d{1,2}):?(\d\d)?(?: [a-z]{3,5}| [-+]\d{2,4}| \(.*\)|\[.*\])?$/;

/** Longer text is no time, and is not worth the patterns' work. */
const LONGEST = 120;

const HOUR = 3_600_000;

/** 1970-01-01 in a spreadsheet's count of days. */
const SPREADSHEET_EPOCH = 25_569;

/** Milliseconds since 1970. Rounding keeps 1/24 of a day from falling just short of the hour. */
export const spreadsheetTime = (days: number): number => Math.round((days - SPREADSHEET_EPOCH) * 24 * HOUR);

/** Milliseconds east of UTC, or NaN. No zone means UTC. */
function offsetOf(zone: string): number {
  if (zone === "") return 0;
  const hours = ZONES.get(zone);
  if (hours !== undefined) return hours * HOUR;
  const match = OFFSET.exec(zone);
  if (!match) return NaN;
  const [, sign, hour, minute = "0"] = match as (string | undefined)[];
  if (Number(hour) > 18 || Number(minute) > 59) return NaN;
  return (sign === "-" ? -1 : 1) * (Number(hour) * HOUR + Number(minute) * 60_000);
}

/** What follows the date, as milliseconds after midnight UTC, or NaN. */
function clockOf(text: string): number {
  if (text === "" || text === "z") return 0;
  const match = CLOCK.exec(text) ?? COMPACT_CLOCK.exec(text);
  if (!match) return NaN;
  const [, hours, , minutes = "0", seconds = "0", fraction = "", half, zone = ""] = match as (string | undefined)[];
  let hour = Number(hours);
  if (half) hour = hour > 12 ? NaN : (hour % 12) + (half === "p" ? 12 : 0);
  if (Number(minutes) > 59 || Number(seconds) > 60) return NaN;
  // A leap second stays in its minute, and a fraction is cut, not rounded, so that neither changes window.
  const inMinute = Math.min(59_999, Number(seconds) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3)));
  const clock = hour * HOUR + Number(minutes) * 60_000 + inMinute;
  return clock <= 24 * HOUR ? clock - offsetOf(zone) : NaN;
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

function written(text: string, date: string, parts: WrittenTime["parts"], order: WrittenTime["order"]): WrittenTime {
  return { parts, order, clock: clockOf(text.slice(date.length)) };
}

function splitNumeric(text: string): WrittenTime | undefined {
  const match = NUMERIC_DATE.exec(text);
  if (!match) return undefined;
  const [date, first, separator, second, third] = match;
  const parts = [Number(first), Number(second), Number(third)] as const;
  if (first.length === 4) return third.length <= 2 ? written(text, date, parts, "ymd") : undefined;
  if (first.length === 3 || third.length % 2 === 1) return undefined;
  // Dots mean day first wherever they are used; 18-01-31 is as often year first as not.
  const order = separator === "." ? "dmy" : separator === "-" && third.length === 2 ? "unknown" : undefined;
  return written(text, date, parts, order);
}

function splitOther(original: string): WrittenTime | undefined {
  const text = original
    .replace(/^\[(.*)\]$/, "$1")
    .replace(/\s+/g, " ")
    .replace(WEEKDAY, "")
    .replace(YEAR_LAST, "$1 $3 $2");
  let match = DAY_THEN_NAME.exec(text);
  if (match) return written(text, match[0], [Number(match[3]), monthOf(match[2]), Number(match[1])], "ymd");
  match = NAME_THEN_DAY.exec(text);
  if (match) return written(text, match[0], [Number(match[3]), monthOf(match[1]), Number(match[2])], "ymd");
  match = YEAR_THEN_NAME.exec(text);
  if (match) return written(text, match[0], [Number(match[1]), monthOf(match[2]), Number(match[3])], "ymd");
  match = COMPACT_DATE.exec(text);
  if (match) return written(text, match[0], [Number(match[1]), Number(match[2]), Number(match[3])], "ymd");
  return splitNumeric(text);
}

/** Undefined when the text is not a date with an optional time and zone. */
export function splitTime(original: string): WrittenTime | undefined {
  if (original.length > LONGEST) return undefined;
  // Go adds the reading of a monotonic clock.
  const text = original.toLowerCase().replace(/ m=[-+][\d.]+$/, "");
  const plain = splitNumeric(text);
  const time = plain && !Number.isNaN(plain.clock) ? plain : splitOther(text);
  return time && !Number.isNaN(time.clock) ? time : undefined;
}

/** The month, from 1, of a time such as `Jan 31 14:05:00`, which has no year; 0 for any other text. */
export const monthWithoutYear = (text: string): number =>
  /^[a-z]{3} +\d\d? \d\d:\d\d:[\d.]+$/i.test(text) ? monthOf(text.slice(0, 3).toLowerCase()) : 0;

const isInCalendar = (time: WrittenTime | undefined): boolean =>
  time !== undefined && (["dmy", "mdy", "ymd"] as const).some((order) => !Number.isNaN(timeIn(time, order)));

/** Whether a cell is a date, a month such as `2024-05`, or a time with no year. A bare number is none. */
export const isDate = (cell: string | number): boolean =>
  typeof cell === "string" &&
  !/^\d*(?:[.,]\d*)?$/.test(cell) &&
  (isInCalendar(splitTime(cell)) || monthWithoutYear(cell) > 0 || /^(?:19|20)\d\d-(?:0[1-9]|1[0-2])$/.test(cell));

const MONTH = `(?:${MONTHS.map((month) => `${month.slice(0, 3)}(?:${month.slice(3)})?`).join("|")})`;
const PERIOD = new RegExp(
  `^(?:${MONTH}(?:[- ]\\d\\d(?:\\d\\d)?)?|(?:mon|tues?|wed|thu|fri|sat|sun)|(?:mon|tues|wednes|thurs|fri|satur|sun)day|\\d{4}-?[wq]\\d\\d?|week ?\\d\\d?|\\d\\d?:\\d\\d)$`,
  "i",
);

/** Whether a heading names a stretch of time, such as `Mar 2024`, `Monday`, `2024-W05` or `14:00`. */
export const isPeriod = (heading: string): boolean => isDate(heading) || PERIOD.test(heading);

/** Milliseconds since 1970, or NaN when the calendar has no such day. Years 69 to 99 are 19xx, as in POSIX. */
export function timeIn({ parts, clock }: WrittenTime, order: DateOrder): number {
  const shortYear = parts[order.indexOf("y")];
  const year = shortYear >= 100 ? shortYear : shortYear + (shortYear >= 69 ? 1900 : 2000);
  const [month, day] = [parts[order.indexOf("m")], parts[order.indexOf("d")]];
  const midnight = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || midnight < Date.UTC(year, month, 1));
  return exists && year >= 1000 ? midnight + clock : NaN;
}

/** Whether a cell is a year that a table of today is likely to hold. */
export const isYear = (cell: string | number): boolean => /^(?:199|20[0-3])\d$/.test(String(cell));
