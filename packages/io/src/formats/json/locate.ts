// Finds the table inside a JSON document, from the start of it.
import { LOADS, isAmong, isHeaded, meaningOf } from "../../columns/headings.js";
import { FileError, quoted, quotedList } from "../../file-error.js";
import { isNumeric } from "../../values/numbers.js";
import { isMetadata } from "../metadata.js";
import { cellOf, isRecord } from "../records.js";
import { EXPERT_COUNTS } from "./experts.js";
import type { Piece } from "./pieces.js";

type Path = readonly string[];

/** A `list` of items, an object of `pairs` from name to rate, or an object of `records` from name to fields. */
export interface Place {
  readonly shape: "list" | "pairs" | "records";
  readonly path: Path;
}

export const nameOf = (path: Path): string => quoted(path.join("."));

export const isWithin = (path: Path, outer: Path): boolean => outer.every((key, depth) => path[depth] === key);

const keyOf = ({ path }: Piece): string => path[path.length - 1];

/** Whether a piece is the list of headings that a data frame or an SQL service gives beside its rows. */
export const isHeadings = (piece: Piece): boolean =>
  piece.kind === "items" && ["columns", "meta"].includes(keyOf(piece));

const isAboutFile = (piece: Piece): boolean => isHeaded(keyOf(piece), "metadata") || keyOf(piece) === "columns";
const firstItemOf = (piece: Piece): unknown => (piece.kind === "items" ? piece.items[0] : undefined);

/** Whether a piece is a list of records or of rows, and not one that describes the file. */
export const isTableLike = (piece: Piece): boolean =>
  typeof firstItemOf(piece) === "object" && !piece.path.some((key) => isHeaded(key, "metadata") || key === "columns");

const isNumber = (piece: Piece): boolean =>
  piece.kind === "scalar" &&
  typeof piece.value === "number" &&
  keyOf(piece) !== "machines" &&
  !isMetadata(keyOf(piece), piece.value);

export const namesLoad = (key: string): boolean => isAmong(meaningOf(key), LOADS, ["time"]);

function onlyList(lists: readonly Piece[]): Place {
  if (lists.length === 1) return { shape: "list", path: lists[0].path };
  throw new FileError(`the JSON holds more than one list: ${nameOf(lists[0].path)} and ${nameOf(lists[1].path)}`);
}

/** Whether every object holds a load under the same key, which then is a field's name and not a job's. */
function areRecords(objects: readonly Piece[], start: readonly Piece[]): boolean {
  const depth = objects[0].path.length;
  const fields = start.filter(({ path }) => path.length === depth + 1).map(keyOf);
  const isShared = (key: string): boolean => 2 * fields.filter((field) => field === key).length > objects.length;
  const own = start.filter(({ path }) => path.length === depth + 1 && isWithin(path, objects[0].path));
  // A lone object with a load among its numbers may as well be pairs, one of them for a job named `search_requests`.
  const isLoad = (key: string): boolean =>
    objects.length > 1 ? namesLoad(key) : own.length === 1 && isHeaded(key, "rate");
  return own
    .slice(0, 100)
    .map(keyOf)
    .some((key) => isLoad(key) && isShared(key));
}

/** The object of jobs at `path` or below it. */
function objectBelow(path: Path, start: readonly Piece[]): Place {
  const inside = start.filter((piece) => piece.path.length > path.length && isWithin(piece.path, path));
  const members = inside.filter((piece) => piece.path.length === path.length + 1);
  const objects = members.filter(
    (piece) => piece.kind === "object" && (!isAboutFile(piece) || members.every(isAboutFile)),
  );
  if (objects.length === 0) return { shape: "pairs", path };
  if (areRecords(objects, inside)) return { shape: "records", path };
  if (objects.length > 1)
    throw new FileError(`the jobs could be under any of ${quotedList(objects.map(keyOf))}; pass one of them alone`);
  // Beside `"a": 1` and `"b": 2`, the object in `"c": {"d": 3}` is a bad rate.
  const inner = inside.filter((piece) => piece.path.length > path.length + 1 && isWithin(piece.path, objects[0].path));
  const isWrapper =
    members.filter(isNumber).length < inner.length ||
    isHeaded(keyOf(objects[0]), "wrapper") ||
    namesLoad(keyOf(objects[0]));
  return isWrapper ? objectBelow(objects[0].path, inside) : { shape: "pairs", path };
}

/** A service's answer to a request that failed. */
function checkNoFailure(start: readonly Piece[]): void {
  for (const piece of start) {
    if (piece.kind !== "scalar" || typeof piece.value !== "string" || isNumeric(piece.value) || piece.value === "")
      continue;
    if (/^error(?:\.reason|\.message)?$/.test(piece.path.join(".")))
      throw new FileError(`the JSON reports an error: ${quoted(cellOf(piece.value))}`);
  }
}

/** `start` holds the first pieces of the document. */
export function locateTable(start: readonly Piece[]): Place {
  checkNoFailure(start);
  const lists = start.filter((piece) => piece.kind === "items" && piece.opening);
  const named = lists.filter((list) => list.path.length === 0 || ["buckets", EXPERT_COUNTS].includes(keyOf(list)));
  if (named.length > 0) return onlyList(named);
  const keyed = start.find(
    (piece) => piece.kind === "object" && piece.path[0] === "aggregations" && keyOf(piece) === "buckets",
  );
  if (keyed) return { shape: "records", path: keyed.path };

  const tables = lists.filter(isTableLike);
  const hasHeadings = tables.length > 0 && lists.some(isHeadings);
  const holdsRecords = (list: Piece): boolean => isRecord(firstItemOf(list));
  if (hasHeadings || tables.some(holdsRecords)) return onlyList(tables);
  // Beside `"a": 1`, the list in `"b": [2]` is a bad rate. What seems to describe the file is the last resort.
  const filled = lists.filter((list) => firstItemOf(list) !== undefined);
  const candidates = start.some(isNumber)
    ? [filled.filter(holdsRecords)]
    : [filled.filter((list) => !isAboutFile(list)), filled, lists.slice(0, 1)];
  const best = candidates.find(({ length }) => length > 0);
  return best ? onlyList(best) : objectBelow([], start);
}
