import { FileError } from "../../file-error.js";
import { MOST_JOBS, MOST_MACHINES, MOST_ROW_CHARACTERS, tooManyJobs, withCommas } from "../../limits.js";
import type { Grid, Row } from "../grid.js";
import { chain } from "../../bytes/streams.js";

/** One row for each word of the text, numbered by its place in the list. */
export async function* listRows(text: AsyncIterable<string>, separators: RegExp): AsyncGenerator<Row[]> {
  let carried = "";
  let number = 0;
  for await (const chunk of chain(text, [" "])) {
    const words = (carried + chunk).split(separators);
    carried = words.pop() ?? "";
    yield words.filter((word) => word !== "").map((word) => ({ number: ++number, cells: [word] }));
    if (carried.length > MOST_ROW_CHARACTERS) throw new FileError("the rate is not a number", { row: number + 1 });
  }
}

/** Any comment lines, then `p p_cmax JOBS MACHINES`. */
export const PCMAX_HEADING = /^\s*(?:c(?:[ \t].*)?\n\s*)*p[ \t]+p_cmax\b(.*)/i;

/** The sizes, which must be as many as the heading says. A 0 may close them. */
async function* countedSizes(text: AsyncIterable<string>, jobs: number): AsyncGenerator<Row[]> {
  let found = 0;
  for await (const batch of listRows(text, /\s+/)) {
    found += batch.length;
    if (batch.some(({ number, cells }) => number > jobs + 1 || (number > jobs && cells[0] !== "0"))) {
      throw new FileError(`the p_cmax heading announces ${jobs} jobs, but more follow`);
    }
    const sizes = batch.filter(({ number }) => number <= jobs);
    // A list that is one short would otherwise pass, with its closing 0 as a job.
    if (sizes.at(-1)?.number === jobs && sizes.at(-1)?.cells[0] === "0") found--;
    yield sizes;
  }
  if (found < jobs) throw new FileError(`the p_cmax heading announces ${jobs} jobs, but fewer follow`);
}

/** `counts` is what follows `p p_cmax` on its line, and `text` what follows that line. */
export function pcmaxGrid(counts: string, text: AsyncIterable<string>): Grid {
  const match = /^\s+(\d+)\s+(\d+)\s*$/.exec(counts);
  if (!match) throw new FileError('the heading must read "p p_cmax JOBS MACHINES"');
  const [jobs, machines] = [Number(match[1]), Number(match[2])];
  if (jobs > MOST_JOBS) throw tooManyJobs();
  if (machines < 1 || machines > MOST_MACHINES) {
    throw new FileError(`the p_cmax heading must give from 1 to ${withCommas(MOST_MACHINES)} machines`);
  }
  return { batches: countedSizes(text, jobs), header: "none", machines };
}
