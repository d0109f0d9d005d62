import { MOST_TABLE_BYTES, tooLarge } from "../limits.js";
import type { Source } from "../options.js";
import { GZIP_SIGNATURE, gunzipped } from "./gzip.js";

/** Small enough that a chunk's rows die young, which keeps reading linear. */
export const CHUNK_BYTES = 2 ** 16;

export const startsWith = (bytes: Uint8Array, signature: readonly number[]): boolean =>
  signature.every((byte, index) => bytes[index] === byte);

/** A file's bytes in small chunks, unpacked if it is gzipped. */
export async function* chunksOf(source: Source): AsyncGenerator<Uint8Array> {
  const { head, rest } = await takeHead(sliced(source), GZIP_SIGNATURE.length);
  const bytes = chain(head, rest);
  yield* startsWith(joinBytes(head), GZIP_SIGNATURE) ? sliced(gunzipped(bytes)) : bytes;
}

async function* sliced(source: Source): AsyncGenerator<Uint8Array> {
  for await (const bytes of source instanceof Uint8Array ? [source] : source) {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

export async function* chain<T>(...parts: (Iterable<T> | AsyncIterable<T>)[]): AsyncGenerator<T> {
  for (const part of parts) yield* part;
}

/** Takes chunks until their lengths add up to `length`. `rest` is what follows; `ended` says that nothing does. */
export async function takeHead<T extends { readonly length: number }>(
  chunks: AsyncIterable<T>,
  length: number,
): Promise<{ head: T[]; rest: AsyncIterable<T>; ended: boolean }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const rest = { [Symbol.asyncIterator]: () => iterator };
  const head: T[] = [];
  for (let taken = 0; taken < length;) {
    const next = await iterator.next();
    if (next.done) return { head, rest, ended: true };
    head.push(next.value);
    taken += next.value.length;
  }
  return { head, rest, ended: false };
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let start = 0;
  for (const chunk of chunks) {
    whole.set(chunk, start);
    start += chunk.length;
  }
  return whole;
}

/** Holds a table's bytes outside the heap, so that one past the limit is refused before any of it is parsed. */
export async function withinLimit(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array[]> {
  const { head, ended } = await takeHead(chunks, MOST_TABLE_BYTES + 1);
  if (!ended) throw tooLarge("holds");
  return head;
}
