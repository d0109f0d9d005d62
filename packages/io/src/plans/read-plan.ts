import type * as z from "zod";
import { ZIP_SIGNATURE, decodeText, startsWith } from "../bytes/encoding.js";
import { FileError, quoted } from "../file-error.js";
import { type Piece, jsonPieces } from "../formats/json-pieces.js";
import { MOST_JOBS, MOST_MACHINES, tooManyJobs, withCommas } from "../limits.js";
import type { FileOptions, Source } from "../options.js";
import type { PlanFile } from "./plan-file.js";
import { firstRepeat } from "../jobs/repeats.js";
import { CHUNK_BYTES, chain, chunksOf, joinBytes, takeHead } from "../bytes/streams.js";

/** Room for a load and a name for each machine, a move for each job, and a certificate. */
const MOST_VALUES = 3 * MOST_MACHINES + 2 * MOST_JOBS;

function checked<T>(schema: z.ZodType<T>, value: unknown, pathOf = (path: PropertyKey[]) => path): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = pathOf(path)
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`))
    .join("");
  const found = path.reduce((inner, key) => (inner as Record<PropertyKey, unknown> | undefined)?.[key], value);
  const cause = found === undefined ? " is missing" : `: ${message.replace(/^Invalid (?:input|option): /, "")}`;
  throw new FileError(`not a valid plan: ${place.slice(1)}${cause}`);
}

/** Puts the pieces of a plan together again, but for its assignment, which goes into flat arrays. */
class PlanBuilder {
  /** Objects here have no prototype, so that no key is special. */
  readonly fields = Object.create(null) as Record<string, unknown>;
  readonly names: string[] = [];
  readonly rates: number[] = [];
  readonly machines: number[] = [];
  private values = 0;

  constructor(private readonly assignmentSchema: z.ZodType<{ job: string; rate: number; machine: number }[]>) {}

  add(piece: Piece): void {
    const key = piece.path.at(-1);
    if (key === undefined) return;
    const parent = piece.path.slice(0, -1).reduce((object, step) => object[step] as typeof object, this.fields);
    if (piece.kind !== "items" || piece.opening) {
      // Readers disagree on which of two equal keys counts, so a verified plan must not have any.
      if (key in parent) throw new FileError(`not a valid plan: ${quoted(piece.path.join("."))} is given twice`);
      parent[key] = piece.kind === "scalar" ? piece.value : piece.kind === "items" ? [] : Object.create(null);
      this.values++;
    }
    if (piece.kind === "items" && parent === this.fields && key === "assignment") this.addJobs(piece.items);
    else if (piece.kind === "items") {
      for (const item of piece.items) (parent[key] as unknown[]).push(item);
      this.values += piece.items.length;
    }
    if (this.values > MOST_VALUES)
      throw new FileError(`the plan holds more than the limit of ${withCommas(MOST_VALUES)} values`);
  }

  private addJobs(items: unknown[]): void {
    const pathOf = ([index, ...inner]: PropertyKey[]): PropertyKey[] => [
      "assignment",
      this.names.length + Number(index),
      ...inner,
    ];
    for (const { job, rate, machine } of checked(this.assignmentSchema, items, pathOf)) {
      this.names.push(job);
      this.rates.push(rate);
      this.machines.push(machine);
    }
    if (this.names.length > MOST_JOBS) throw tooManyJobs();
  }
}

/** Whether a file that starts with these bytes is a saved plan, as opposed to a table of jobs. */
export function isPlan(bytes: Uint8Array): boolean {
  // Dropping zeros and byte-order marks lets one pattern serve every encoding.
  const head = new TextDecoder().decode(bytes.subarray(0, 4096)).replace(/[\0\ufffd]/g, "");
  return /^\s*\{/.test(head) && /"formatVersion"\s*:|"assignment"\s*:\s*\[\s*\{/.test(head);
}

/** Reads a plan saved as JSON, of any length. Checks its shape, and none of its claims. @throws FileError */
export async function readPlan(source: Source, { encoding }: Pick<FileOptions, "encoding"> = {}): Promise<PlanFile> {
  const { assignmentSchema, planSchema } = await import("./plan-schema.js");
  const notJson = new FileError("not a plan saved as JSON; only that form holds a certificate");
  const bytes = await takeHead(chunksOf(source), ZIP_SIGNATURE.length);
  if (startsWith(joinBytes(bytes.head), ZIP_SIGNATURE)) throw notJson;
  const { head, rest } = await takeHead(decodeText(chain(bytes.head, bytes.rest), encoding, []), CHUNK_BYTES);
  if (/^\s*[^\s{]/.test(head.join(""))) throw notJson;
  const builder = new PlanBuilder(assignmentSchema);
  for await (const pieces of jsonPieces(chain(head, rest))) for (const piece of pieces) builder.add(piece);

  const { fields, names, rates, machines } = builder;
  if (typeof fields.formatVersion === "number" && fields.formatVersion !== 1) {
    throw new FileError(`the plan has formatVersion ${fields.formatVersion}, and this release reads only version 1`);
  }
  const plan = checked(planSchema, fields);
  if (plan.machines > MOST_MACHINES)
    throw new FileError(`more than the limit of ${withCommas(MOST_MACHINES)} machines`);
  const repeat = firstRepeat(names);
  if (repeat) throw new FileError(`not a valid plan: the job name ${quoted(names[repeat[0]])} is repeated`);
  if (plan.machineNames && (plan.machineNames.length !== plan.machines || firstRepeat(plan.machineNames))) {
    throw new FileError("not a valid plan: machineNames must hold one name for each machine, all different");
  }
  return { ...plan, names, rates: Float64Array.from(rates), assignment: Int32Array.from(machines) };
}
