import { FileError, quoted } from "../file-error.js";
import { CHUNK_BYTES, chain, joinBytes, startsWith, takeHead } from "./streams.js";

type Decoder = InstanceType<typeof TextDecoder>;

const WESTERN = "windows-1252";

export const ZIP_SIGNATURE = [0x50, 0x4b, 3, 4];

const NOT_TEXT: readonly (readonly [signature: readonly number[], cause: string])[] = [
  [[0x28, 0xb5, 0x2f, 0xfd], "the file is compressed with zstd; unpack it first"],
  [[0xfd, 0x37, 0x7a, 0x58], "the file is compressed with xz; unpack it first"],
  [[0xd0, 0xcf, 0x11, 0xe0], "the file is an old or encrypted workbook; save it as plain xlsx or CSV"],
  [[0xff, 0xfe, 0, 0], "the file is in UTF-32; save it as UTF-8"],
  [[0, 0, 0xfe, 0xff], "the file is in UTF-32; save it as UTF-8"],
];

function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, [0xef, 0xbb, 0xbf])) return "utf-8";
  if (startsWith(head, [0xff, 0xfe])) return "utf-16le";
  return startsWith(head, [0xfe, 0xff]) ? "utf-16be" : undefined;
}

/** In UTF-16, one byte of every digit, delimiter and line end is zero. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  if (!head.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let index = 0; index < head.length; index++) if (head[index] === 0) zeros[index % 2]++;
  if (Math.max(...zeros) < Math.max(head.length / 16, 4 * Math.min(...zeros))) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decoderFor(label: string, ignoreBOM = false): Decoder | undefined {
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM });
  } catch {
    return undefined;
  }
}

/** Always in stream mode: outside it, some releases of Node 20 decode windows-1252 as Latin-1. */
function tryDecoding(decoder: Decoder | undefined, bytes: Uint8Array, last: boolean): string | undefined {
  try {
    return decoder && decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : "");
  } catch {
    return undefined;
  }
}

/** UTF-8 with a stray byte is damaged, and no code page would mend it. */
function isMostlyUtf8(sample: Uint8Array): boolean {
  const beyondAscii = new TextDecoder().decode(sample).replace(/[^\x80-\uffff]+/g, "");
  return 2 * beyondAscii.replaceAll("\ufffd", "").length > beyondAscii.length;
}

/** A code page leaves no mark, so this is a guess; it can change names but never numbers. */
async function guessCodePage(sample: Uint8Array, ended: boolean): Promise<string> {
  let high = 0;
  let inRuns = 0;
  for (let index = 0; index < sample.length; index++) {
    if (sample[index] < 0x80) continue;
    high++;
    if (sample[index - 1] >= 0x80 || sample[index + 1] >= 0x80) inRuns++;
  }
  // Scattered accents in short names are too little for statistics, and are most often Western.
  const leastConfidence = inRuns > 0.7 * high && high >= 8 ? 1 : high >= 50 ? 60 : Infinity;
  if (leastConfidence === Infinity) return WESTERN;
  const { analyse } = await import("chardet");
  const match = analyse(sample).find(
    ({ name, confidence }) =>
      confidence >= leastConfidence &&
      !name.startsWith("UTF") &&
      tryDecoding(decoderFor(name), sample, ended) !== undefined,
  );
  return decoderFor(match?.name ?? WESTERN)?.encoding ?? WESTERN;
}

async function* decodeAs(label: string, chunks: AsyncIterable<Uint8Array>, isAtStart = true): AsyncGenerator<string> {
  const decoder = decoderFor(label, !isAtStart);
  if (!decoder) throw new FileError(`${quoted(label)} is not a known encoding`, { option: "encoding" });
  const decode = (bytes: Uint8Array, last: boolean): string => {
    const text = tryDecoding(decoder, bytes, last);
    if (text !== undefined) return text;
    // The first line comes last, since a chunk may start within a character.
    const lines = new TextDecoder(label).decode(bytes, { stream: true }).split(/[\r\n]/);
    const line = lines.slice(1).find((each) => each.includes("\ufffd")) ?? lines[0];
    const start = Math.max(0, line.indexOf("\ufffd") - 30);
    const place = line === "" ? "its end" : quoted(line.slice(start));
    throw new FileError(`the text is not valid ${decoder.encoding}, at ${place}`, { option: "encoding" });
  };
  for await (const chunk of chunks) yield decode(chunk, false);
  yield decode(new Uint8Array(), true);
}

/** ASCII reads the same in UTF-8 and the code pages, so the choice waits for the first byte that is not ASCII. */
async function* decodeUnmarked(chunks: AsyncGenerator<Uint8Array>, notes: string[]): AsyncGenerator<string> {
  const utf8 = new TextDecoder();
  for await (const chunk of chunks) {
    const text = utf8.decode(chunk);
    if (text.length === chunk.length && !text.includes("\ufffd")) {
      yield text;
      continue;
    }
    const { head, rest, ended } = await takeHead(chain([chunk], chunks), 2 * CHUNK_BYTES);
    const sample = joinBytes(head);
    let label = "utf-8";
    if (tryDecoding(decoderFor(label), sample, ended) === undefined && !isMostlyUtf8(sample)) {
      label = await guessCodePage(sample.subarray(sample.findIndex((byte) => byte >= 0x80)), ended);
      notes.push(`The text is not UTF-8; read it as ${label}. If names look wrong, give the encoding.`);
    }
    yield* decodeAs(label, chain(head, rest), false);
  }
}

/** The text of a file, in chunks. A guess at the encoding is added to `notes`. */
export async function* decodeText(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
  notes: string[],
): AsyncGenerator<string> {
  const { head, rest } = await takeHead(chunks, 1024);
  const start = joinBytes(head).subarray(0, 1024);
  for (const [signature, cause] of NOT_TEXT) if (startsWith(start, signature)) throw new FileError(cause);
  const label = markedEncoding(start) ?? encoding ?? unmarkedUtf16(start);
  const all = chain(head, rest);
  for await (const text of label === undefined ? decodeUnmarked(all, notes) : decodeAs(label, all)) {
    if (text.includes("\0")) throw new FileError("the file holds binary data, not text or an xlsx workbook");
    yield text;
  }
}
