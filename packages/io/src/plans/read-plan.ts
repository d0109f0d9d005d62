import { ZIP_SIGNATURE, decodeText } from "../bytes/encoding.js";
import { CHUNK_BYTES, chain, chunksOf, joinBytes, startsWith, takeHead } from "../bytes/streams.js";
import { FileError, quoted } from "../file-error.js";
import { type Piece, jsonPieces } from "../formats/json/pieces.js";
import { firstRepeat } from "../jobs/repeats.js";
import { MOST_JOBS, MOST_MACHINES, tooManyJobs, withCommas } from "../limits.js";
import type { FileOptions, Source } from "../options.js";
import { PlanBuilder } from "./plan-builder.js";
import type { PlanFile, PlanGroups, SavedPlan } from "./plan-file.js";
import type * as Schemas from "./plan-schema.js";

/** Room for a load and a name for each machine, a move for each job, and a certificate. */
const MOST_VALUES = 3 * MOST_MACHINES + 2 * MOST_JOBS;

type PlanOptions = Pick<FileOptions, "encoding">;

/** Whether a file that starts with these bytes is a saved plan, as opposed to a table of jobs. */
export function isPlan(bytes: Uint8Array): boolean {
  // Dropping zeros and byte-order marks lets one pattern serve every encoding.
  const head = new TextDecoder().decode(bytes.subarray(0, 4096)).replace(/[\0\ufffd]/g, "");
  return /^\s*\{/.test(head) && /"formatVersion"\s*:|"assignment"\s*:\s*\[\s*\{/.test(head);
}

async function* piecesOf(source: Source, { encoding }: PlanOptions): AsyncGenerator<Piece[]> {
  const notJson = new FileError("not a plan saved as JSON; only that form holds a certificate");
  const bytes = await takeHead(chunksOf(source), ZIP_SIGNATURE.length);
  if (startsWith(joinBytes(bytes.head), ZIP_SIGNATURE)) throw notJson;
  const { head, rest } = await takeHead(decodeText(chain(bytes.head, bytes.rest), encoding, []), CHUNK_BYTES);
  if (/^\s*[^\s{]/.test(head.join(""))) throw notJson;
  let [jobs, values] = [0, 0];
  for await (const pieces of jsonPieces(chain(head, rest), "plans")) {
    for (const piece of pieces) {
      if (piece.kind === "items" && piece.path.at(-1) === "assignment") jobs += piece.items.length;
      else values += piece.kind === "items" ? piece.items.length + 1 : 1;
    }
    if (jobs > MOST_JOBS) throw tooManyJobs();
    if (values > MOST_VALUES) {
      throw new FileError(`the plan holds more than the limit of ${withCommas(MOST_VALUES)} values`);
    }
    yield pieces;
  }
}

function groupsOf(root: PlanBuilder, groups: readonly PlanBuilder[], schemas: typeof Schemas): PlanGroups {
  // One reader might take such a file for the groups, and another for the single plan.
  if ("assignment" in root.fields) throw new FileError("not a valid plan: it has both plans and an assignment");
  const head = root.checked(schemas.groupsSchema, root.fields);
  if (groups.length === 0) throw new FileError("not a valid plan: plans is empty");
  const plans = groups.map((group) => ({ ...group.checked(schemas.namedSchema, group.fields), ...group.finish() }));
  const repeat = firstRepeat(
    plans.map(({ name }) => name),
    { exactly: true },
  );
  if (repeat) throw new FileError(`not a valid plan: the group name ${quoted(plans[repeat[0]].name)} is repeated`);
  return { ...head, plans };
}

/**
 * Reads a plan of any version, or the plans of groups, saved as JSON of any length. Checks the shape, and none of the
 * claims.
 *
 * @throws FileError
 */
export async function readSavedPlan(source: Source, options: PlanOptions = {}): Promise<SavedPlan> {
  const schemas = await import("./plan-schema.js");
  const root = new PlanBuilder(schemas);
  const groups: PlanBuilder[] = [];
  for await (const pieces of piecesOf(source, options)) {
    for (const piece of pieces) {
      const { path } = piece;
      if (path[0] !== "plans" || path.length === 1 || !Array.isArray(root.fields.plans)) root.add(piece, path);
      else (groups[Number(path[1])] ??= new PlanBuilder(schemas, ["plans", Number(path[1])])).add(piece, path.slice(2));
    }
  }
  return root.fields.formatVersion === 2 && "plans" in root.fields ? groupsOf(root, groups, schemas) : root.finish();
}

/** As `readSavedPlan`, for a caller that knows only version 1. Any other is refused. @throws FileError */
export async function readPlan(source: Source, { encoding }: Pick<FileOptions, "encoding"> = {}): Promise<PlanFile> {
  const saved = await readSavedPlan(source, { encoding });
  if (saved.formatVersion === 1) return saved;
  throw new FileError("the plan has formatVersion 2, with a cluster, rules, copies or groups that would be lost here");
}
