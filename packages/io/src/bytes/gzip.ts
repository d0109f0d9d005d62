import { FileError } from "../file-error.js";

export const GZIP_SIGNATURE = [0x1f, 0x8b];

/** Deflate expands at most 1,032 times, so a slice unpacks to 17 MB at worst. */
export const SLICE_BYTES = 2 ** 14;

/** Unpacks as the reader asks for more, so that a small file cannot fill the memory. The checksum is verified. */
export async function* gunzipped(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let sourceFault: { readonly cause: unknown } | undefined;
  const ignore = (): void => undefined;
  const feed = async (): Promise<void> => {
    for await (const bytes of packed) {
      for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
        // A write fails only once the stream has, which the reader reports.
        const written = writer.write(new Uint8Array(bytes.subarray(start, start + SLICE_BYTES)));
        if (!(await written.then(() => true, ignore))) return;
      }
    }
    await writer.close().catch(ignore);
  };
  feed().catch((cause: unknown) => {
    sourceFault = { cause };
    return writer.abort().catch(ignore);
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw sourceFault ? sourceFault.cause : new FileError("the gzip file is damaged or cut short");
  } finally {
    await reader.cancel().catch(ignore);
  }
}
