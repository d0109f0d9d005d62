// Tables that are an object, with a job's name for each key.
import { isHeaded } from "../../columns/headings.js";
import { FileError } from "../../file-error.js";
import { LeftOut } from "../../left-out.js";
import type { Grid, Row } from "../grid.js";
import { Records, cellOf, isMetadata } from "../records.js";
import { type Place, isTableLike, isWithin, nameOf } from "./locate.js";
import type { Piece } from "./pieces.js";

/** The pieces inside the object at `place`, with paths that start from it, but for those that `describesFile`. */
async function* membersOf(
  pieces: AsyncIterable<Piece[]>,
  { path }: Place,
  describesFile: (member: Piece) => boolean,
  notes: string[],
): AsyncGenerator<Piece[]> {
  const metadata = new LeftOut("key that describes the file", "keys that describe the file");
  let isPassedOver = false;
  for await (const batch of pieces) {
    const members: Piece[] = [];
    for (const piece of batch) {
      if (!isWithin(piece.path, path) && isTableLike(piece))
        throw new FileError(`the jobs could be under ${nameOf(path)} or ${nameOf(piece.path)}; pass one of them alone`);
      if (piece.path.length <= path.length || !isWithin(piece.path, path)) continue;
      const member = path.length === 0 ? piece : { ...piece, path: piece.path.slice(path.length) };
      if (member.path.length === 1 && (member.kind !== "items" || member.opening)) {
        isPassedOver = describesFile(member);
        if (isPassedOver) metadata.add(member.path[0]);
      }
      if (!isPassedOver) members.push(member);
    }
    yield members;
  }
  if (path.length > 0) notes.push(`Read the jobs under ${nameOf(path)}, and nothing beside them.`);
  notes.push(...metadata.notes);
}

export function pairsGrid(pieces: AsyncIterable<Piece[]>, place: Place, notes: string[]): Grid {
  const describesFile = (member: Piece): boolean =>
    member.kind === "scalar" ? isMetadata(member.path[0], cellOf(member.value)) : isHeaded(member.path[0], "metadata");
  async function* batches(): AsyncGenerator<Row[]> {
    let number = 0;
    for await (const members of membersOf(pieces, place, describesFile, notes)) {
      yield members.map((member) => {
        number++;
        if (member.kind === "scalar") return { number, cells: [member.path[0].trim(), cellOf(member.value)] };
        throw new FileError(`the rate of ${nameOf(member.path)} is a list or an object, not a number`, { row: number });
      });
    }
  }
  return { batches: batches(), header: ["job", "rate"] };
}

export function recordsGrid(pieces: AsyncIterable<Piece[]>, place: Place, notes: string[]): Grid {
  const describesFile = ({ kind, path }: Piece): boolean => kind !== "object" || isHeaded(path[0], "metadata");
  const records = new Records();
  async function* batches(): AsyncGenerator<Row[]> {
    let record: Record<string, unknown> | undefined;
    let number = 0;
    for await (const members of membersOf(pieces, place, describesFile, notes)) {
      const rows: Row[] = [];
      for (const member of members) {
        const field = member.path.slice(1).join(".");
        if (member.path.length === 1) {
          if (record) rows.push(records.rowOf(record, ++number));
          record = { key: member.path[0] };
        } else if (record && member.kind === "scalar") record[field === "key" ? "key_field" : field] = member.value;
      }
      yield rows;
    }
    if (record) yield [records.rowOf(record, number + 1)];
  }
  return { batches: batches(), header: records.header, jobColumns: [0] };
}
