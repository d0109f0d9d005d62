import { CHUNK_BYTES, chain, takeHead } from "../../bytes/streams.js";
import { FileError } from "../../file-error.js";
import { LeftOut } from "../../left-out.js";
import type { Grid } from "../grid.js";
import { isResponse, seriesGrid, seriesIn } from "../prometheus.js";
import { cellOf, isRecord } from "../records.js";
import { EXPERT_COUNTS, expertGrid } from "./experts.js";
import type { Item } from "./json-lines.js";
import { listGrid } from "./lists.js";
import { type Place, isHeadings, isTableLike, locateTable, nameOf } from "./locate.js";
import { pairsGrid, recordsGrid } from "./objects.js";
import { type Piece, jsonPieces } from "./pieces.js";

/** How much of a document may come before its table. */
const LOOK_AHEAD_CHARACTERS = 4 * CHUNK_BYTES;

/** What a search's response says when its buckets are not the whole story. */
function warningIn(piece: Piece): string | undefined {
  if (piece.kind !== "scalar" || !piece.value) return undefined;
  const path = piece.path.join(".");
  if (path.endsWith(".sum_other_doc_count"))
    return `Warning: ${cellOf(piece.value)} documents are in no bucket (sum_other_doc_count); ask for more buckets.`;
  return /^(?:timed_out|_shards\.failed)$/.test(path) ? `Warning: the search is incomplete (${path}).` : undefined;
}

/** The items of the list at `place`. Another table is refused, since leaving it out might drop jobs. */
async function* itemsAt(pieces: AsyncIterable<Piece[]>, { path }: Place, notes: string[]): AsyncGenerator<unknown[]> {
  const others = new LeftOut("other list", "other lists");
  let [opened, isInside, holdsTables] = [false, false, false];
  for await (const batch of pieces) {
    for (const piece of batch) {
      const warning = warningIn(piece);
      if (warning) notes.push(warning);
      if (piece.kind !== "items") continue;
      if (piece.opening) {
        isInside = piece.path.join("\0") === path.join("\0");
        const isRival = isInside || isTableLike(piece) || (!holdsTables && typeof piece.items[0] === "number");
        if (opened && isRival && path.at(-1) !== EXPERT_COUNTS)
          throw new FileError(`the JSON holds more than one list: ${nameOf(path)} and ${nameOf(piece.path)}`);
        if (isInside) [opened, holdsTables] = [true, isTableLike(piece)];
      }
      if (isInside) yield piece.items;
      else if (piece.opening && piece.items.length > 0 && !isHeadings(piece)) others.add(piece.path.join("."));
    }
  }
  notes.push(...others.notes);
}

async function* numbered(values: AsyncIterable<unknown[]>): AsyncGenerator<Item[]> {
  let number = 0;
  for await (const batch of values) yield batch.map((value) => ({ number: ++number, value }));
}

function columnsIn(start: readonly Piece[]): string[] | undefined {
  const list = start.find(isHeadings);
  if (list?.kind !== "items") return undefined;
  return list.items.map((column) => String(cellOf(isRecord(column) ? column.name : column)));
}

/** One JSON document. */
export async function jsonGrid(text: AsyncIterable<string>, notes: string[]): Promise<Grid> {
  const { head, rest } = await takeHead(text, LOOK_AHEAD_CHARACTERS);
  const ahead = await takeHead(jsonPieces(chain([head.join("")], rest)), 1);
  const start = ahead.head.flat();
  const pieces = chain(ahead.head, ahead.rest);
  if (isResponse(start)) return seriesGrid(seriesIn(pieces, notes));
  const place = locateTable(start);
  if (place.shape !== "list") return (place.shape === "pairs" ? pairsGrid : recordsGrid)(pieces, place, notes);
  const items = itemsAt(pieces, place, notes);
  return place.path.at(-1) === EXPERT_COUNTS ? expertGrid(items) : listGrid(numbered(items), notes, columnsIn(start));
}
