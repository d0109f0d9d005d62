// Lines of keys and values: several for one record, as in logfmt, or one that is a job and its rate.
import { type Line, mapLines } from "../../bytes/lines.js";
import { isHeaded } from "../../columns/headings.js";
import { isMissing } from "../../values/numbers.js";
import { isAmount } from "../../values/units.js";
import { type Row, isMostly } from "../grid.js";
import { MetadataSieve, isMetadata, isSourceFile } from "../metadata.js";
import { Records } from "../records.js";
import { type LineFormat, strayRow, thenNoting } from "./line-format.js";

/** A pair, or text in quotes, inside which nothing is a pair. */
const FIELD = /(?<!\S)(?:([\w.@/-]+)=)?"([^"\\]*(?:\\.[^"\\]*){0,9999})"|(?<!\S)([\w.@/-]+)=(\S*)/g;
/** Some programs part their pairs with commas or semicolons, and then no value holds a space. */
const PUNCTUATED = /^\s*[\w.@/-]+=[^\s,;]*(?:[,;] ?[\w.@/-]+=[^\s,;]*){1,999}[,;]?$/;
/** Many loggers put the time first, with no key. */
const LEADING_TIME = /^\[?(\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:[\d:.,]+(?:Z|[-+][\d:]+)?)\]? /;

function fieldsIn(line: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const match of (PUNCTUATED.test(line) ? line.replace(/[,;]/g, " ") : line).matchAll(FIELD)) {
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

/** One line such as `a=12 b=3`. With no name among its values it is no record, but a job for each key. */
export const pairsInLine: LineFormat = {
  matches: (lines) =>
    lines.length === 1 &&
    isLogfmt(lines[0]) &&
    [...fieldsIn(lines[0].text).values()].every(isAmount) &&
    ![...fieldsIn(lines[0].text).keys()].some((key) => isHeaded(key, "rate")),
  gridOf(text) {
    const rowsOf = ({ number, text: line }: Line): Row[] =>
      line
        .trim()
        .split(/[\s,;]+/)
        .filter((pair) => pair !== "")
        .map((pair) => ({ number, cells: pairIn(pair) ?? [pair, ""] }));
    async function* batches(): AsyncGenerator<Row[]> {
      for await (const batch of mapLines(text, rowsOf)) yield batch.flat();
    }
    return { batches: batches(), header: ["job", "rate"] };
  },
};

/** `name=rate`, `name: rate`, or a file's `name:rate`. A name may hold these marks, so the last one parts the two. */
function pairIn(line: string): [name: string, rate: string] | undefined {
  const colon = line.lastIndexOf(":");
  const isParting =
    colon === line.length - 1 || (isSourceFile(line.slice(0, colon)) && /^[\d.]+$/.test(line.slice(colon + 1)));
  const cut = Math.max(line.lastIndexOf("="), isParting ? colon : line.lastIndexOf(": "));
  const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, "$2");
  return cut > 0 ? [unquoted(line.slice(0, cut)), unquoted(line.slice(cut + 1).replace(/ #.*/, ""))] : undefined;
}

/** The one section of a YAML or TOML file, if the pairs are in one. */
const sectionIn = ([first, second]: readonly (Line | undefined)[]): Line | undefined =>
  first && second && (/^\[[\w.-]+\]$/.test(first.text) || (/^[\w.-]+:$/.test(first.text) && /^\s/.test(second.text)))
    ? first
    : undefined;

export const namedRates: LineFormat = {
  matches(lines) {
    const body = lines.slice(sectionIn(lines) ? 1 : 0);
    const pairs = body.map(({ text }) => pairIn(text));
    const isEntry = (pair: [string, string] | undefined): boolean =>
      pair !== undefined && (isAmount(pair[1]) || isMissing(pair[1]) || isMetadata(...pair));
    // In `a=1,5` and `b=2,7` the comma may as well part a name from its rate.
    const isDelimited = body.every(({ text }) => /[,;|\t]/.test(text));
    return !isDelimited && Boolean(pairs[0]?.[1]) && isMostly(pairs, isEntry, 0.7);
  },
  gridOf(text, notes, lines) {
    const section = sectionIn(lines);
    const metadata = new MetadataSieve(lines.map((line) => pairIn(line.text)?.[0] ?? ""));
    const rowOf = (line: Line): Row | undefined => {
      if (line.number === section?.number) return undefined;
      const pair = pairIn(line.text);
      if (!pair) return strayRow(line, "a name and a rate");
      return metadata.catches(...pair) ? undefined : { number: line.number, cells: pair };
    };
    return { batches: thenNoting(mapLines(text, rowOf), metadata, notes), header: ["job", "rate"] };
  },
};
