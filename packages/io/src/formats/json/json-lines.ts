import { type Line, mapLines } from "../../bytes/lines.js";
import { isHeaded } from "../../columns/headings.js";
import { MOST_DEPTH, MOST_VALUE_CHARACTERS, tooDeep } from "../../limits.js";
import { isMissing } from "../../values/numbers.js";
import { isAmount } from "../../values/units.js";
import { isMostly } from "../grid.js";
import { isRecord } from "../records.js";

/** An item of a list, with its row. `value` is undefined for a line that is not JSON. */
export interface Item {
  readonly number: number;
  readonly value: unknown;
}

function checkDepth(text: string): void {
  let [depth, inString] = [0, false];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (inString) index += Number(character === "\\");
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MOST_DEPTH) throw tooDeep("JSON");
  }
}

function valueOf(line: string): unknown {
  if (line.length > MOST_DEPTH && /^\s*[[{]/.test(line)) checkDepth(line);
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Whether an object is one job's record, as opposed to an object from name to rate. */
function namesOneJob(record: Readonly<Record<string, unknown>>): boolean {
  const isName = ([key, value]: [string, unknown]): boolean =>
    isHeaded(key, "job") ||
    (typeof value === "string" && !isAmount(value) && !isMissing(value) && !isHeaded(key, "metadata"));
  const fields = Object.entries(record).filter(([, value]) => value === null || typeof value !== "object");
  return fields.some(([key]) => isHeaded(key, "rate")) && fields.some(isName);
}

/** Whether the first line is a whole value that others follow, or one job's record; or else most lines are records. */
export function isJsonLines(lines: readonly Line[]): boolean {
  const opening = lines[0].text.trimStart();
  const first = /^[[{]/.test(opening) ? valueOf(opening) : undefined;
  if (first !== undefined) return lines.length > 1 || (isRecord(first) && namesOneJob(first));
  // A log may begin with a banner, or in the middle of a record.
  return (
    !/^\[|^\{.*[[{,]$|^\{$/.test(opening) &&
    isMostly(lines, ({ text }) => text.startsWith("{") && isRecord(valueOf(text)))
  );
}

export const itemsOfLines = (text: AsyncIterable<string>): AsyncGenerator<Item[]> =>
  mapLines(text, ({ number, text: line }) => ({ number, value: valueOf(line) }), MOST_VALUE_CHARACTERS);
