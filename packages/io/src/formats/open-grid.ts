// Tells a file's format from how it starts.
import { ZIP_SIGNATURE, decodeText } from "../bytes/encoding.js";
import { type Line, linesIn, unfenced, wholeLines } from "../bytes/lines.js";
import { CHUNK_BYTES, chain, chunksOf, joinBytes, startsWith, takeHead, withinLimit } from "../bytes/streams.js";
import { FileError } from "../file-error.js";
import type { ReadOptions, Source } from "../options.js";
import { KAFKA_DESCRIPTION, kafkaGrid } from "../systems/kafka-describe.js";
import type { Grid } from "./grid.js";
import { isJsonLines, itemsOfLines } from "./json/json-lines.js";
import { jsonGrid } from "./json/json.js";
import { listGrid } from "./json/lists.js";
import { countedLines, diskUsage, fileListing, testDurations } from "./lines/listings.js";
import { accessLog, syslog, w3cLog } from "./lines/logs.js";
import { logfmt, namedRates, pairsInLine } from "./lines/pairs.js";
import { bareShards } from "./lines/shards.js";
import { expositionGrid, isExposition } from "./prometheus.js";
import { layoutOf } from "./text/aligned.js";
import { delimitedRows } from "./text/delimited.js";
import { type Dialect, dialectOf } from "./text/dialect.js";
import { Furniture } from "./text/furniture.js";
import { PCMAX_HEADING, listRows, pcmaxGrid } from "./text/number-list.js";
import { isRuled, ruledGrid } from "./text/ruled.js";
import { alignedGrid, spacedGrid } from "./text/spaced.js";

/** The rate's column matters only where it picks one of several metrics. */
export type GridOptions = Pick<
  ReadOptions,
  "sheet" | "encoding" | "delimiter" | "decimal" | "headerRow" | "rateColumn"
>;

/** A text whose start can be looked at before it is read. */
interface Text {
  readonly head: string;
  readonly rest: AsyncIterable<string>;
  /** Whether `head` is all of it. */
  readonly ended: boolean;
}

/** Excel's way to declare the delimiter. */
const SEP_LINE = /^"?sep=(.)"?[^\w\n]*(?=\n|$)/i;
/** The plain form needs no guessing. */
const PLAIN_HEADER = /^job,rate(?:,\w+)*\n/;
/** What is meant as JSON, even if it is not valid, as `[NaN, 3]` and `[1 2 3]` are not. `[eu] shard 1,5` is a row. */
const OBJECT_START = /^\s*\{\s*(?:["}']|\w+\s*:|$)/;
const LIST_START =
  /^\s*\[\s*(?:[[\]{"']|null|$|(?:[-+.\d][-+.\de]*|-?inf(?:inity)?|nan|none|true|false)(?:\s*(?:,|\] *(?:\n|$)|$)|\s+[-.\d]))/i;
const XML_START = /^\s*<(?:\?xml|!--|!doctype|testsuite|html|table\b)/i;

const LINE_FORMATS = [
  accessLog,
  syslog,
  pairsInLine,
  logfmt,
  bareShards,
  fileListing,
  diskUsage,
  countedLines,
  namedRates,
];
const SAMPLE_LINES = 200;
/** Of a longer line, only the start is looked at. */
const SAMPLE_CHARACTERS = 4000;

const firstLines = (head: string): Line[] => linesIn(head).slice(0, SAMPLE_LINES);
const shortened = (lines: readonly Line[]): Line[] =>
  lines.map(({ number, text }) => ({ number, text: text.slice(0, SAMPLE_CHARACTERS) }));

/** Formats with a syntax of their own, comments included. */
async function structuredGrid({ head, rest }: Text, options: GridOptions, notes: string[]): Promise<Grid | undefined> {
  const text = chain([head], rest);
  const lines = firstLines(head);
  if (isJsonLines(lines)) return { ...(await listGrid(itemsOfLines(text), notes)), isJson: true };
  if (OBJECT_START.test(head) || LIST_START.test(head)) return { ...(await jsonGrid(text, notes)), isJson: true };
  if (XML_START.test(head)) return (await import("./xml/junit.js")).junitGrid(text);
  if (isExposition(lines)) return expositionGrid(text, options.rateColumn, notes);
  if (testDurations.matches(linesIn(head))) return testDurations.gridOf(text, notes, lines);
  return w3cLog.matches(lines) ? w3cLog.gridOf(text, notes, lines) : undefined;
}

/** Tables and lists in plain text, which may have comments, rules and footers. */
async function plainGrid({ head: whole, rest, ended }: Text, options: GridOptions, notes: string[]): Promise<Grid> {
  const delimiter = options.delimiter ?? SEP_LINE.exec(whole)?.[1] ?? (PLAIN_HEADER.test(whole) ? "," : undefined);
  if (delimiter !== undefined && !/^[^"\r\n\ufeff]$/.test(delimiter)) {
    throw new FileError("the delimiter must be one character, and not a quote or a line end");
  }
  const furniture = new Furniture(whole.replace(SEP_LINE, ""), options.headerRow);
  const head = furniture.blankHead();
  const text = chain([head], furniture.blankRest(rest, notes));
  const lines = shortened(firstLines(head));
  if (delimiter === undefined && lines.length > 0) {
    if (isRuled(shortened(firstLines(whole)))) return ruledGrid(lines, text, notes);
    const format = options.headerRow ? undefined : LINE_FORMATS.find((each) => each.matches(lines));
    if (format) return format.gridOf(text, notes, lines);
  }
  const layout = (delimiter ?? " ") === " " ? layoutOf(lines, options.headerRow) : undefined;
  if (layout) return alignedGrid(layout, lines, text);
  const dialect: Dialect =
    delimiter === undefined ? await dialectOf(head, ended, options) : { kind: "table", delimiter };
  if (dialect.kind === "list") {
    if (lines.length > 1)
      notes.push("Read all the numbers as one list of rates. If they are columns, give the delimiter.");
    return { batches: listRows(text, dialect.separators), header: "none", separators: dialect.separators };
  }
  if (dialect.delimiter === " ") return spacedGrid(lines, text);
  const shortcut = {};
  return { batches: delimitedRows(text, dialect.delimiter, shortcut), delimiter: dialect.delimiter, shortcut };
}

async function textGrid(decoded: AsyncIterable<string>, options: GridOptions, notes: string[]): Promise<Grid> {
  const { head: chunks, rest, ended } = await takeHead(unfenced(wholeLines(decoded)), CHUNK_BYTES);
  const text = { head: chunks.join("").replace(/^\ufeff+/, ""), rest, ended };
  const isBlank = text.head.trim() === "";
  if (ended && isBlank) throw new FileError("the file is empty");
  if (/^\s*(?:\/\/.*\n\s*[[{]|\/\*)/.test(text.head)) {
    throw new FileError("the file starts with a comment, which JSON does not allow; remove it", { row: 1 });
  }
  if (KAFKA_DESCRIPTION.test(text.head)) return kafkaGrid(chain([text.head], rest));
  const heading = PCMAX_HEADING.exec(text.head);
  if (heading) return pcmaxGrid(heading[1], chain([text.head.slice(heading[0].length)], rest));
  const structured =
    options.delimiter === undefined && !isBlank ? await structuredGrid(text, options, notes) : undefined;
  return structured ?? plainGrid(text, options, notes);
}

/** The cells of a file of any format. What is guessed or left out is added to `notes`, up to the last row. */
export async function openGrid(source: Source, options: GridOptions, notes: string[]): Promise<Grid> {
  const { head, rest } = await takeHead(chunksOf(source), ZIP_SIGNATURE.length);
  const chunks = chain(head, rest);
  if (startsWith(joinBytes(head), ZIP_SIGNATURE)) {
    const { xlsxGrid } = await import("./xlsx/xlsx.js");
    return xlsxGrid(joinBytes(await withinLimit(chunks)), options.sheet, notes);
  }
  if (options.sheet !== undefined) throw new FileError("a sheet was asked for, but the file is not an xlsx workbook");
  return textGrid(decodeText(chunks, options.encoding, notes), options, notes);
}
