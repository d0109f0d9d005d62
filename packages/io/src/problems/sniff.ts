import { CHUNK_BYTES, chain, chunksOf, joinBytes, takeHead } from "../bytes/streams.js";
import type { Source } from "../options.js";
import { isPlan } from "../plans/read-plan.js";

/** Whether a file is a saved plan, and its bytes from the start again. */
export async function sniffPlan(source: Source): Promise<{ isPlan: boolean; chunks: AsyncIterable<Uint8Array> }> {
  const { head, rest } = await takeHead(chunksOf(source), CHUNK_BYTES);
  return { isPlan: isPlan(joinBytes(head)), chunks: chain(head, rest) };
}
