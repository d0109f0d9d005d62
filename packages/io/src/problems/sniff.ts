// A look at a file before it is read, for a reader whose options depend on what it holds.
import { CHUNK_BYTES, chain, chunksOf, joinBytes, takeHead, withinLimit } from "../bytes/streams.js";
import { lookUp } from "../columns/find.js";
import { listColumns } from "../jobs/read-jobs.js";
import type { FileOptions, Source } from "../options.js";
import { isPlan } from "../plans/read-plan.js";

interface Sniffed {
  /** The file from its start again. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

export async function sniffPlan(source: Source): Promise<Sniffed & { readonly isPlan: boolean }> {
  const { head, rest } = await takeHead(chunksOf(source), CHUNK_BYTES);
  return { isPlan: isPlan(joinBytes(head)), chunks: chain(head, rest) };
}

/** `has` tells whether a table has a column with this heading. */
export async function sniffColumns(
  source: Source,
  options: FileOptions,
): Promise<Sniffed & { readonly has: (name: string) => boolean }> {
  const bytes = await withinLimit(chunksOf(source));
  const header = await listColumns(chain(bytes), options);
  return { has: (name) => lookUp({ header, labels: [] }, name) >= 0, chunks: chain(bytes) };
}
