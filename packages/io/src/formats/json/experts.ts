import { chain } from "../../bytes/streams.js";
import { FileError } from "../../file-error.js";
import { MOST_JOBS, tooManyJobs } from "../../limits.js";
import type { Grid } from "../grid.js";

/** The key under which SGLang's recorder saves the tokens that each expert got. */
export const EXPERT_COUNTS = "logical_count";

const isCounts = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((count) => typeof count === "number" && count >= 0);

/** `items` are layers by experts, or steps by layers by experts, and the steps are summed. */
export async function expertGrid(items: AsyncIterable<unknown[]>): Promise<Grid> {
  const misshapen = (row: number): FileError =>
    new FileError(`"${EXPERT_COUNTS}" must hold counts, as layers by experts or steps by layers by experts`, { row });
  const sums: number[][] = [];
  let hasSteps: boolean | undefined;
  let row = 0;
  for await (const batch of items) {
    for (const item of batch) {
      row++;
      hasSteps ??= Array.isArray(item) && Array.isArray(item[0]);
      const layers = hasSteps ? item : [item];
      if (!Array.isArray(layers) || !layers.every(isCounts)) throw misshapen(row);
      const fits = layers.length === sums.length && layers.every(({ length }, layer) => length === sums[layer].length);
      if (!hasSteps || row === 1) for (const counts of layers) sums.push(counts);
      else if (!fits) throw misshapen(row);
      else layers.forEach((counts, layer) => counts.forEach((count, expert) => (sums[layer][expert] += count)));
    }
  }
  if (sums.reduce((jobs, { length }) => jobs + length, 0) > MOST_JOBS) throw tooManyJobs();
  const rows = sums.flatMap((counts, layer) =>
    counts.map((count, expert) => ({ number: layer + 1, cells: [layer, expert, count] })),
  );
  return { batches: chain([rows]), header: ["layer", "expert", "rate"], jobColumns: [0, 1] };
}
