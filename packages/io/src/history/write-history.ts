import { shieldFormula } from "../formulas.js";
import { encoded } from "../plans/chunks.js";
import { checkHistorySize } from "./size.js";
import { isoTime } from "./windows.js";

/** A history as its writer needs it, so that a sparse one need not be spelt out first. */
export interface HistoryToWrite {
  readonly names: readonly string[];
  readonly windows: number;
  /** When a window begins, in milliseconds since 1970. */
  readonly timeOf: (window: number) => number;
  readonly loadOf: (job: number, window: number) => number;
}

const CHUNK_CHARACTERS = 2 ** 16;

/** Other delimiters are quoted too: a spreadsheet set to split at semicolons would find a formula in `a;=1+1`. */
const headingOf = (name: string): string => (/[\s;|,"]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name);

function* wideText({ names, windows, timeOf, loadOf }: HistoryToWrite): Generator<string> {
  let text = `time,${names.map(shieldFormula).map(headingOf).join()}\n`;
  const loads = new Array<number>(names.length);
  for (let window = 0; window < windows; window++) {
    for (let job = 0; job < names.length; job++) loads[job] = loadOf(job, window);
    text += `${isoTime(timeOf(window))},${loads.join()}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield text;
    text = "";
  }
  yield text;
}

/** The bytes of a wide CSV, in chunks: a column of times, and one for each job. @throws FileError past the limit. */
export function writeHistory(history: HistoryToWrite): AsyncIterable<Uint8Array> {
  checkHistorySize(history.names.length, history.windows);
  return encoded(wideText(history));
}
