import { type LogOptions, type PlanFile, type Source, readEvents, readJobs } from "@poi/io";

export const bytesOf = (file: string | Uint8Array) =>
  typeof file === "string" ? new TextEncoder().encode(file) : file;

export const read = (file: string | Uint8Array, options = {}) => readJobs(bytesOf(file), options);

/** The jobs of a file as [name, rate] pairs. */
export async function jobsIn(file: string | Uint8Array, options = {}) {
  const { names, rates } = await read(file, options);
  return names.map((name, job) => [name, rates[job]]);
}

export const ratesIn = async (file: string | Uint8Array, options = {}) => [...(await read(file, options)).rates];

export async function collect(chunks: AsyncIterable<Uint8Array>) {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

export async function* inPieces(bytes: Uint8Array, length: number) {
  for (let start = 0; start < bytes.length; start += length) yield bytes.subarray(start, start + length);
}

/** A plan of the right shape. Its claims are arbitrary, since this package never judges them. */
export const planOf = (names: string[], more = {}): PlanFile => ({
  formatVersion: 1,
  status: "unproven",
  objective: "poisson",
  epsilon: 0.001,
  machines: 2,
  expectedMaxLoad: 3,
  lowerBound: 2,
  gap: 0.5,
  loads: [1, 2],
  certificate: { kind: "pigeonhole" },
  names,
  rates: Float64Array.from(names, (_, job) => job / 8),
  assignment: Int32Array.from(names, (_, job) => job % 2),
  ...more,
});

/** A log's events, each as its key, its time and any count. */
export async function eventsIn(source: Source, options: LogOptions) {
  const events: string[] = [];
  const notes = await readEvents(source, options, (key, time, count) => {
    events.push(`${key} ${new Date(time).toISOString().replace(".000", "")}${count === undefined ? "" : ` ×${count}`}`);
  });
  return { events, notes };
}
