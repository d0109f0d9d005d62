import { SLICE_BYTES } from "../../bytes/gzip.js";
import { CHUNK_BYTES } from "../../bytes/streams.js";
import { FileError } from "../../file-error.js";
import { MOST_TABLE_BYTES, tooLarge } from "../../limits.js";

/** The text of the file at a path, in chunks; undefined if there is none. */
export type Archive = (path: string) => Iterable<string> | undefined;

export const unreadable = (cause: string): FileError =>
  new FileError(`the file is not a readable xlsx workbook (${cause.slice(0, 200)})`);

function* textOf(parts: readonly Uint8Array[]): Generator<string> {
  const decoder = new TextDecoder();
  for (const part of parts) {
    for (let start = 0; start < part.length; start += CHUNK_BYTES)
      yield decoder.decode(part.subarray(start, start + CHUNK_BYTES), { stream: true });
  }
}

/** Unpacks a zip's XML files. One that is too large, by its own account or in fact, is refused on the way. */
export async function openArchive(bytes: Uint8Array): Promise<Archive> {
  const { Unzip, UnzipInflate, unzipSync } = await import("fflate");
  const files = new Map<string, Uint8Array[]>();
  let [declared, unpacked] = [0, 0];
  let damage: Error | undefined;
  const unzip = new Unzip((file) => {
    const parts: Uint8Array[] = [];
    if (/\.(?:xml|rels)$/i.test(file.name)) files.set(file.name.toLowerCase().replaceAll("\\", "/"), parts);
    file.ondata = (error, chunk) => {
      if (error) damage ??= error;
      else unpacked += parts[parts.push(chunk) - 1].length;
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  const isTooLarge = (): boolean => Math.max(declared, unpacked) > MOST_TABLE_BYTES;
  try {
    unzipSync(bytes, { filter: ({ originalSize }) => ((declared += originalSize), false) });
    for (let start = 0; start < bytes.length && !isTooLarge(); start += SLICE_BYTES)
      unzip.push(bytes.subarray(start, start + SLICE_BYTES), start + SLICE_BYTES >= bytes.length);
  } catch (error) {
    damage ??= error as Error;
  }
  if (isTooLarge()) throw tooLarge("unpacks to");
  if (damage) throw unreadable(damage.message);
  return (path) => {
    const parts = files.get(path.toLowerCase());
    return parts && textOf(parts);
  };
}
