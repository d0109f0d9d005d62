import type { Fault } from "../messages.js";

const CHUNK_BYTES = 1 << 20;

/** Read piece by piece, a file past the limit is refused before it fills the memory. */
export async function* chunksOf(file: Blob): AsyncIterable<Uint8Array> {
  for (let start = 0; start < file.size; start += CHUNK_BYTES) {
    yield new Uint8Array(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
  }
}

/** An error's own fields do not survive the way to the page, so those of a `FileError` are copied. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof Error)) return { message: String(error) };
  const { message, option, file }: Fault = error;
  return { message, option, file };
}
