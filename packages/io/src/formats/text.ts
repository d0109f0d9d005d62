import { FileError } from "../file-error.js";
import type { FileOptions } from "../options.js";
import type { Grid } from "./grid.js";
import { CHUNK_BYTES, chain, takeHead } from "../bytes/streams.js";
import { delimitedRows } from "./delimited.js";
import { type Dialect, dialectOf } from "./dialect.js";
import { jsonGrid } from "./json.js";
import { KAFKA_DESCRIPTION, kafkaGrid } from "../systems/kafka-describe.js";
import { PCMAX_HEADING, listRows, pcmaxGrid } from "./number-list.js";

/** Excel's way to declare the delimiter. */
const SEP_LINE = /^"?sep=(.)"?[^\w\n]*(?=\n|$)/i;
/** What is meant as JSON, even if it is not valid, as `[NaN, 3]` and `[1 2 3]` are not. `[eu] shard 1,5` is a row. */
const OBJECT_START = /^\s*\{\s*(?:["}']|\w+\s*:|$)/;
const LIST_START =
  /^\s*\[\s*(?:[[\]{"']|null|$|(?:[-+.\d][-+.\de]*|-?inf(?:inity)?|nan|none|true|false)(?:\s*(?:,|\] *(?:\n|$)|$)|\s+[-.\d]))/i;

async function* withPlainLineEnds(text: AsyncIterable<string>): AsyncGenerator<string> {
  let carried = "";
  for await (const chunk of text) {
    const whole = carried + chunk;
    carried = /\r{1,2}$/.exec(whole.slice(-2))?.[0] ?? "";
    // Windows programs that translate line ends twice write \r\r\n. DOS ended a file with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    yield whole.slice(0, whole.length - carried.length).replace(/\r\r\n|\r\n?|\x1a$/g, "\n");
  }
}

/** Reads any format that is text, telling them apart by how they start. */
export async function textGrid(text: AsyncIterable<string>, options: FileOptions): Promise<Grid> {
  const { head: chunks, rest, ended } = await takeHead(withPlainLineEnds(text), CHUNK_BYTES);
  let head = chunks.join("").replace(/^\ufeff+/, "");
  if (ended && head.trim() === "") throw new FileError("the file is empty");

  if (KAFKA_DESCRIPTION.test(head)) return kafkaGrid(chain([head], rest));
  if (options.delimiter === undefined && (OBJECT_START.test(head) || LIST_START.test(head)))
    return { ...(await jsonGrid(head, rest)), isJson: true };
  if (/^\s*(?:```|\/\/.*\n\s*[[{]|\/\*)/.test(head)) {
    throw new FileError("the file starts with a code fence or a comment; remove it", { row: 1 });
  }
  const heading = PCMAX_HEADING.exec(head);
  if (heading) return pcmaxGrid(heading[1], chain([head.slice(heading[0].length)], rest));

  const delimiter = options.delimiter ?? SEP_LINE.exec(head)?.[1];
  if (delimiter !== undefined && !/^[^"\r\n\ufeff]$/.test(delimiter)) {
    throw new FileError("the delimiter must be one character, and not a quote or a line end");
  }
  head = head.replace(SEP_LINE, "");
  const dialect: Dialect =
    delimiter === undefined ? await dialectOf(head, ended, options) : { kind: "table", delimiter };
  const all = chain([head], rest);
  if (dialect.kind === "list")
    return { batches: listRows(all, dialect.separators), header: "none", separators: dialect.separators };
  return { batches: delimitedRows(all, dialect.delimiter), delimiter: dialect.delimiter };
}
