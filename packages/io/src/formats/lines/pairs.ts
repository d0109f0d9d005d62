// Lines of keys and values: several for one record, as in logfmt, or one that is a job and its rate.
import { type Line, mapLines } from "../../bytes/lines.js";
import { LeftOut } from "../../left-out.js";
import { isMissing } from "../../values/numbers.js";
import { isAmount } from "../../values/units.js";
import { type Row, isMostly } from "../grid.js";
import { Records, isMetadata } from "../records.js";
import { type LineFormat, strayRow } from "./line-format.js";

/** A pair, or text in quotes, inside which nothing is a pair. */
const FIELD = /(?<!\S)(?:([\w.@/-]+)=)?"([^"\\]*(?:\\.[^"\\]*){0,9999})"|(?<!\S)([\w.@/-]+)=(\S*)/g;
/** Many loggers put the time first, with no key. */
const LEADING_TIME = /^\[?(\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:[\d:.,]+(?:Z|[-+][\d:]+)?)\]? /;

function fieldsIn(line: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const match of line.matchAll(FIELD)) {
    const key = match.at(1) ?? match.at(3);
    if (key !== undefined) fields.set(key, match.at(2)?.replace(/\\(["\\])/g, "$1") ?? match[4]);
  }
  const time = LEADING_TIME.exec(line);
  if (time && fields.size > 0 && !fields.has("time")) fields.set("time", time[1]);
  return fields;
}

/** One pair after a time may be a cell of a table, as `m=+0.5` is in Go's times. */
const isLogfmt = ({ text }: Line): boolean =>
  LEADING_TIME.test(text) ? fieldsIn(text).size > 2 : /^\s*[\w.@/-]+=/.test(text) && fieldsIn(text).size > 1;

export const logfmt: LineFormat = {
  matches: (lines) => isMostly(lines, isLogfmt),
  gridOf(text) {
    const records = new Records();
    const rowOf = (line: Line): Row => {
      const fields = fieldsIn(line.text);
      return fields.size > 0 ? records.rowOf(Object.fromEntries(fields), line.number) : strayRow(line, "logfmt");
    };
    return { batches: mapLines(text, rowOf), header: records.header };
  },
};

/** `name=rate` or `name: rate`. A name may hold either mark, so the last one parts the two. */
function pairIn(line: string): [name: string, rate: string] | undefined {
  const cut = Math.max(line.lastIndexOf("="), line.endsWith(":") ? line.length - 1 : line.lastIndexOf(": "));
  const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, "$2");
  return cut > 0 ? [unquoted(line.slice(0, cut)), unquoted(line.slice(cut + 1).replace(/ #.*/, ""))] : undefined;
}

export const namedRates: LineFormat = {
  matches(lines) {
    const pairs = lines.map(({ text }) => pairIn(text));
    const isJob = (pair: [string, string] | undefined): boolean =>
      pair !== undefined && (isAmount(pair[1]) || isMissing(pair[1]) || isMetadata(...pair));
    // In `a=1,5` and `b=2,7` the comma may as well part a name from its rate.
    const isDelimited = lines.every(({ text }) => /[,;|\t]/.test(text));
    return !isDelimited && pairs[0] !== undefined && isMostly(pairs, isJob, 0.7) && pairs[0][1] !== "";
  },
  gridOf(text, notes) {
    const metadata = new LeftOut("key that describes the file", "keys that describe the file");
    const rowOf = (line: Line): Row | undefined => {
      const pair = pairIn(line.text);
      if (!pair) return strayRow(line, "a name and a rate");
      if (!isMetadata(...pair)) return { number: line.number, cells: pair };
      metadata.add(pair[0]);
      return undefined;
    };
    async function* batches(): AsyncGenerator<Row[]> {
      yield* mapLines(text, rowOf);
      notes.push(...metadata.notes);
    }
    return { batches: batches(), header: ["job", "rate"] };
  },
};
