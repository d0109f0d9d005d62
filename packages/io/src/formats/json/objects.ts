// Tables that are an object, with a job's name for each key.
import { isHeaded } from "../../columns/headings.js";
import { FileError } from "../../file-error.js";
import { LeftOut } from "../../left-out.js";
import type { Grid, Row } from "../grid.js";
import { MetadataSieve } from "../metadata.js";
import { Records, cellOf } from "../records.js";
import { type Place, isTableLike, isWithin, nameOf, namesLoad } from "./locate.js";
import type { Piece } from "./pieces.js";

/** The pieces inside the object at `place`, with paths that start from it. */
async function* membersOf(pieces: AsyncIterable<Piece[]>, { path }: Place, notes: string[]): AsyncGenerator<Piece[]> {
  if (path.length > 0) notes.push(`Read the jobs under ${nameOf(path)}, and nothing beside them.`);
  for await (const batch of pieces) {
    const rival = batch.find((piece) => !isWithin(piece.path, path) && isTableLike(piece));
    if (rival)
      throw new FileError(`the jobs could be under ${nameOf(path)} or ${nameOf(rival.path)}; pass one of them alone`);
    const inside = batch.filter((piece) => piece.path.length > path.length && isWithin(piece.path, path));
    yield path.length === 0 ? inside : inside.map((piece) => ({ ...piece, path: piece.path.slice(path.length) }));
  }
}

export function pairsGrid(pieces: AsyncIterable<Piece[]>, place: Place, notes: string[]): Grid {
  async function* batches(): AsyncGenerator<Row[]> {
    let metadata: MetadataSieve | undefined;
    let number = 0;
    for await (const members of membersOf(pieces, place, notes)) {
      metadata ??= new MetadataSieve(members.map(({ path }) => path[0]));
      const rows: Row[] = [];
      for (const member of members) {
        const [key] = member.path;
        if (member.path.length > 1 || (member.kind === "items" && !member.opening)) continue;
        number++;
        if (metadata.catches(key, member.kind === "scalar" ? cellOf(member.value) : "")) continue;
        if (member.kind !== "scalar")
          throw new FileError(`the rate of ${nameOf(member.path)} is a list or an object, not a number`, {
            row: number,
          });
        rows.push({ number, cells: [key.trim(), cellOf(member.value)] });
      }
      yield rows;
    }
    notes.push(...(metadata?.notes ?? []));
  }
  return { batches: batches(), header: ["job", "rate"] };
}

export function recordsGrid(pieces: AsyncIterable<Piece[]>, place: Place, notes: string[]): Grid {
  const records = new Records();
  const others = new LeftOut("key that holds no job's record", "keys that hold no job's record");
  let open: { key: string; number: number; fields: Map<string, unknown> } | undefined;
  const close = (): Row[] => {
    if (!open) return [];
    const { key, number, fields } = open;
    const isJob = fields.size > 0 && (!isHeaded(key, "metadata") || [...fields.keys()].some(namesLoad));
    if (!isJob) others.add(key);
    return isJob ? [records.rowOf({ key, ...Object.fromEntries(fields) }, number)] : [];
  };
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const members of membersOf(pieces, place, notes)) {
      const rows: Row[] = [];
      for (const member of members) {
        const field = member.path.slice(1).join(".");
        if (member.path.length === 1) {
          rows.push(...close());
          open = { key: member.path[0], number: (open?.number ?? 0) + 1, fields: new Map() };
        } else if (member.kind === "scalar") open?.fields.set(field === "key" ? "key_field" : field, member.value);
      }
      yield rows;
    }
    yield close();
    notes.push(...others.notes);
  }
  return { batches: batches(), header: records.header, jobColumns: [0] };
}
