// A date cell is a number of days, and only its format tells it from any other number.
import { spreadsheetTime } from "../../values/calendar.js";

/** A `clock` has no date: it is a time of day, or a length of time. */
export type DateStyle = "date" | "clock";

const DAY = 86_400_000;
/** From 1900 to 1904, the start of the other date system. */
const DAYS_TO_1904 = 1462;
const LATEST_DAY = 2_958_465;

/** The formats that a workbook need not spell out, as ranges of their numbers. */
const BUILT_IN: readonly (readonly [first: number, last: number, DateStyle])[] = [
  [14, 17, "date"],
  [18, 21, "clock"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 33, "clock"],
  [34, 36, "date"],
  [45, 47, "clock"],
  [50, 58, "date"],
];

/** `code` is the format's pattern, if the workbook gives one. */
export function dateStyleOf(id: number, code: string | undefined): DateStyle | undefined {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/[#?]|(?<![.,0])0/.test(letters)) return undefined;
  if (/[dy]|mmm/i.test(letters)) return "date";
  return /[hms]/i.test(letters) ? "clock" : undefined;
}

/** A date in ISO 8601 and UTC, or a clock as `h:mm:ss`. The number stays if it is neither. */
export function dateText(days: number, style: DateStyle, from1904: boolean): string | number {
  if (!(days >= 0 && days <= LATEST_DAY)) return days;
  // A moment may be shown as its time of day alone. No job lasts the 27 years that its number would mean.
  if (style === "date" || days > 10_000)
    return new Date(spreadsheetTime(days + (from1904 ? DAYS_TO_1904 : 0))).toISOString();
  const milliseconds = Math.round(days * DAY);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, "0");
  return hours + new Date(milliseconds).toISOString().slice(13, milliseconds % 1000 === 0 ? 19 : 23);
}
