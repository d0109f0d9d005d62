// Lines that stand around and among a table's rows, and are none: comments, rules, banners and footers. They are
// blanked and not removed, so that rows keep their numbers.
import { linesIn } from "../../bytes/lines.js";
import { meaningOf } from "../../columns/headings.js";
import { LeftOut } from "../../left-out.js";

/** What draws a line across a table. Three dashes tell it from a row of missing values. */
const RULE = /(?=.*(?:[-=_~─━═╌┄]{3}|\|[ :]*--|--[ :]*\|))[-=_~+|:,;\t \u2500-\u257f]+/;

const FOOTERS = [
  /[-=*]{3,} .* [-=*]{3,}|==> .* <==|Page \d+ ?(?:of|\/) ?\d+/,
  /\(?\d[\d,]* (?:rows?|records?|results?)(?: (?:in set|affected|selected|returned|fetched)\b.*|\)|\.)/,
  /\[\d+ rows x \d+ columns\]|shape: \([\d_]+, \d+\)|(?:Name: .*, )?dtype: \w+/,
  /Time(?: taken)?: [\d.,]+ ?(?:ms|s|seconds)\b.*|Query OK, .*|Run Time: real .*/,
  /(?:Listing|Timeout:) .*\.\.\.|\.\.\. ?done\./,
  // A job may bear such a name, but then a rate follows it.
  /"?(?:(?:Report |Data )?(?:[Gg]enerated|[Ee]xported|[Dd]ownloaded|[Pp]rinted)(?::| on| at| by| from) |Copyright |© ?|(?:Source|Notes?): )(?!.*[,;|\t](?! (?:19|20)\d\d\b) *"?[\d.]+"?(?:[,;|\t]|$))(?!.* {2}\d)[^"\n]*"?/,
];

const FOOTER = FOOTERS.map(({ source }) => source).join("|");
const WHOLE_FOOTER = new RegExp(`^(?:${FOOTER})$`);

export const isFooter = (text: string): boolean => text.length <= LONGEST && WHOLE_FOOTER.test(text);

/** `#` may also head a column, and then a delimiter follows it. */
const COMMENT = /#(?! *[,;|\t][^,;|\t\n]).*/;
const SPACED_COMMENT = /#+(?: .*)?/;
/** As in C and SQL. A lone `--` or `//` may also be a cell, but no word follows that so closely. */
const OTHER_COMMENT = /(?:\/\/|--) [A-Za-z].*/;

const TELLTALES = ['"', "#", " ", "--", "==", "___", "~~~", "...", "©", ...Array.from("─━═╌┄")];
const LONGEST = 2000;

/** Whether `#` starts most names, as it does those of chat channels. */
function namesStartWithHash(head: string): boolean {
  const rows = linesIn(head).filter(({ text }) => /\d/.test(text) && !/^\s*#+(?: |$)/.test(text));
  const hashed = rows.filter(({ text }) => /^\s*#[^\s:]+(?: *[,;|\t]| +\d)/.test(text));
  return 2 * hashed.length > rows.length;
}

/** Some programs write the header as the last comment before the data. */
function withHeaderUncommented(head: string, headerRow: number | undefined): string {
  const lines = head.split("\n");
  const firstRow = lines.findIndex((line) => /^\s*[^\s#]/.test(line));
  const index = (headerRow ?? firstRow) - 1;
  if (index < 0 || COMMENT.exec(lines.at(index) ?? "")?.index !== 0) return head;
  const uncommented = lines[index].replace(/^#+/, (marks) => " ".repeat(marks.length));
  const delimiter = /[,;|\t]/.exec(uncommented)?.[0] ?? /\s+/;
  const [headings, below] = [uncommented, lines[firstRow] ?? ""].map((line) => line.trim().split(delimiter));
  const isHeader =
    // The mark may itself head a column that numbers the rows.
    [0, Number(/^# {2}/.test(lines[index]))].includes(below.length - headings.length) &&
    below.some((cell) => /^\s*[\d.]/.test(cell)) &&
    headings.every((heading) => /^\s*(?:\p{L}[^\s:=]*(?: \S+)?)?\s*$/u.test(heading)) &&
    (headings.some((heading) => meaningOf(heading) !== undefined) || /^\s*\S+[,;]\S+$/.test(uncommented));
  return isHeader || headerRow !== undefined ? lines.with(index, uncommented).join("\n") : head;
}

/** pandas prints the name of its index on a line by itself: below the other headings, or, over a series, alone. */
function withFrameHeader(head: string): string {
  const frame = /^( +)(\S.*)\n([^\s\d]\S*) *\n/.exec(head);
  if (frame && frame[3].length < frame[1].length && !/[,;|\t]/.test(frame[0]) && /\p{L}/u.test(frame[3]))
    return `\n${frame[3].padEnd(frame[1].length)}${frame[2]}\n${head.slice(frame[0].length)}`;
  const series = /\n(?:Name: (\w+), )?dtype: \w+\s*$/.exec(head.slice(-200));
  return series ? head.replace(/^\w+(?=\n)/, `$&  ${series.at(1) ?? "value"}`) : head;
}

/** Blanks the furniture of one text, a chunk of whole lines at a time. */
export class Furniture {
  private readonly pattern: RegExp;
  private readonly comments = new LeftOut("comment", "comments");
  private readonly footers = new LeftOut("banner or footer", "banners and footers");
  private isInQuotes = false;

  /** `head` starts the text. */
  constructor(
    private readonly head: string,
    private readonly headerRow: number | undefined,
  ) {
    const comment = namesStartWithHash(head) ? SPACED_COMMENT : COMMENT;
    this.pattern = new RegExp(
      `^[ \\t]*(?:${RULE.source}|(${comment.source}|${OTHER_COMMENT.source})|(${FOOTER})[,;\\t ]*)$`,
    );
  }

  blankHead(): string {
    return this.blank(withFrameHeader(withHeaderUncommented(this.head, this.headerRow)));
  }

  async *blankRest(text: AsyncIterable<string>, notes: string[]): AsyncGenerator<string> {
    for await (const chunk of text) yield this.blank(chunk);
    notes.push(...this.comments.notes, ...this.footers.notes);
  }

  private blank(chunk: string): string {
    // Each kind of furniture holds one of these, and a search for them is many times quicker than the pattern.
    if (!this.isInQuotes && !TELLTALES.some((mark) => chunk.includes(mark))) return chunk;
    return chunk
      .split("\n")
      .map((line) => (!this.isInQuotes && this.isFurniture(line) ? "" : this.followQuotes(line)))
      .join("\n");
  }

  private isFurniture(line: string): boolean {
    const match = line.length > LONGEST && !line.startsWith("#") ? null : this.pattern.exec(line);
    if (match?.at(1) !== undefined) this.comments.add(match[1]);
    if (match?.at(2) !== undefined) this.footers.add(match[2]);
    return match !== null;
  }

  /** A line inside a quoted cell is text, whatever it looks like. A quote opens a cell only at its start. */
  private followQuotes(line: string): string {
    for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
      if (this.isInQuotes || at === 0 || ',;|\t "'.includes(line[at - 1])) this.isInQuotes = !this.isInQuotes;
    }
    return line;
  }
}
