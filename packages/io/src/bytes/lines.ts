import { FileError } from "../file-error.js";
import { MOST_ROW_CHARACTERS, withCommas } from "../limits.js";

export interface Line {
  /** Counted from 1, blank lines included. */
  readonly number: number;
  readonly text: string;
}

/** The colours and cursor movements that a command writes to a terminal. */
// eslint-disable-next-line no-control-regex
const TERMINAL_CODE = /\x1b\[[\d;]*[mK]/g;

async function* withPlainLineEnds(text: AsyncIterable<string>): AsyncGenerator<string> {
  let carried = "";
  for await (const chunk of text) {
    const whole = carried + chunk;
    carried = /\r{1,2}$/.exec(whole.slice(-2))?.[0] ?? "";
    // Windows programs that translate line ends twice write \r\r\n.
    yield whole.includes("\r") ? whole.slice(0, whole.length - carried.length).replace(/\r\r\n|\r\n?/g, "\n") : whole;
  }
}

const withoutColours = (text: string): string => (text.includes("\x1b") ? text.replace(TERMINAL_CODE, "") : text);

/** The text with "\n" for every line end, in chunks that end with one. Only a line past the limit of a row is cut. */
export async function* wholeLines(text: AsyncIterable<string>): AsyncGenerator<string> {
  let carried = "";
  for await (const chunk of withPlainLineEnds(text)) {
    const end = chunk.lastIndexOf("\n") + 1 || (carried.length + chunk.length > MOST_ROW_CHARACTERS ? chunk.length : 0);
    if (end > 0) yield withoutColours(carried + chunk.slice(0, end));
    carried = end > 0 ? chunk.slice(end) : carried + chunk;
  }
  // DOS ended a file with Ctrl-Z.
  yield `${withoutColours(carried.endsWith("\x1a") ? carried.slice(0, -1) : carried)}\n`;
}

/** Whole lines, with Markdown's code fence blanked if one is round them. */
export async function* unfenced(text: AsyncIterable<string>): AsyncGenerator<string> {
  let isFenced: boolean | undefined;
  for await (const chunk of text) {
    if (isFenced === undefined && /\S/.test(chunk)) isFenced = /^\s*```/.test(chunk);
    yield isFenced ? chunk.replace(/^\ufeff?```\w* *$/gm, "") : chunk;
  }
}

export const rowTooLong = (row: number, most = MOST_ROW_CHARACTERS): FileError =>
  new FileError(`longer than the limit of ${withCommas(most)} characters`, { row });

/** The lines that are not blank. */
export function linesIn(text: string): Line[] {
  const lines = text.split("\n").map((line, index) => ({ number: index + 1, text: line.trimEnd() }));
  return lines.filter((line) => line.text !== "");
}

/** Turns each line of `wholeLines` that is not blank into an item, or none. */
export async function* mapLines<T>(
  text: AsyncIterable<string>,
  itemOf: (line: Line) => T | undefined,
  longest = MOST_ROW_CHARACTERS,
): AsyncGenerator<T[]> {
  let [number, carried] = [0, ""];
  for await (const chunk of text) {
    const lines = (carried + chunk).split("\n");
    carried = lines.pop() ?? "";
    const items: T[] = [];
    for (const line of lines) {
      number++;
      const trimmed = line.trimEnd();
      const item = trimmed === "" ? undefined : itemOf({ number, text: trimmed });
      if (item !== undefined) items.push(item);
    }
    yield items;
    if (carried.length > longest) throw rowTooLong(number + 1, longest);
  }
}
