import { FileError, isPlan, listColumns, readJobs, readPlan, writePlan, type ReadOptions } from "@poi/io";
import type { DownloadFormat, Outcome, Reading } from "./messages.js";

const HEAD_BYTES = 65_536;
const CHUNK_BYTES = 1 << 20;
const MEDIA_TYPES = { csv: "text/csv", json: "application/json", html: "text/html" };

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** Read piece by piece, a file past the limit is refused before it fills the memory. */
async function* chunksOf(file: Blob): AsyncIterable<Uint8Array> {
  for (let start = 0; start < file.size; start += CHUNK_BYTES) yield bytesOf(file.slice(start, start + CHUNK_BYTES));
}

export async function read(file: Blob, options: ReadOptions): Promise<Reading> {
  try {
    if (isPlan(await bytesOf(file.slice(0, HEAD_BYTES)))) return { kind: "plan", plan: await readPlan(chunksOf(file)) };
    return { kind: "jobs", jobs: await readJobs(chunksOf(file), options) };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    // If this fails too, it is for the reason that is already being reported.
    const columns = await listColumns(chunksOf(file), options).catch(() => []);
    return { kind: "fault", fault: { message: error.message, option: error.option }, columns };
  }
}

export async function write(outcome: Outcome, format: DownloadFormat): Promise<Blob> {
  const parts: BlobPart[] = [];
  if (format === "html") parts.push((await import("@poi/report")).renderReport(outcome));
  else for await (const chunk of writePlan(outcome.plan, format)) parts.push(chunk.slice());
  return new Blob(parts, { type: MEDIA_TYPES[format] });
}
