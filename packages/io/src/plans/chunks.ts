const ITEMS_PER_CHUNK = 2000;

/** `itemAt(0)` to `itemAt(count − 1)`, a chunk's worth at a time. */
export function* inChunks<T>(count: number, itemAt: (index: number) => T): Generator<T[]> {
  for (let start = 0; start < count; start += ITEMS_PER_CHUNK) {
    yield Array.from({ length: Math.min(ITEMS_PER_CHUNK, count - start) }, (_, offset) => itemAt(start + offset));
  }
}

export async function* encoded(text: Iterable<string> | AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  for await (const chunk of text) yield encoder.encode(chunk);
}
