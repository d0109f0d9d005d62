// Tables that are a list: of records, of rows or of numbers.
import { chain, takeHead } from "../../bytes/streams.js";
import { isSeries, seriesGrid } from "../prometheus.js";
import type { Grid, Row } from "../grid.js";
import { Records, cellOf, isRecord } from "../records.js";
import type { Item } from "./json-lines.js";

const FIRST_ITEMS = 100;

async function* valuesOf(items: AsyncIterable<Item[]>): AsyncGenerator<unknown[]> {
  for await (const batch of items) yield batch.map(({ value }) => value);
}

/** `go test -json` reports each step of a run. A test's time is in its last, and takes in those of its subtests. */
function goTestGrid(items: AsyncIterable<Item[]>, notes: string[]): Grid {
  notes.push("Read the tests that passed or failed; their times include their subtests.");
  const rowsOf = ({ number, value }: Item): Row[] => {
    if (!isRecord(value)) return [{ number, cells: [], fault: "the line is not JSON" }];
    const { Action, Package, Test, Elapsed } = value;
    const endsTest = (Action === "pass" || Action === "fail") && typeof Test === "string" && !Test.includes("/");
    return endsTest ? [{ number, cells: [Package, Test, Elapsed].map(cellOf) }] : [];
  };
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const batch of items) yield batch.flatMap(rowsOf);
  }
  return { batches: batches(), header: ["Package", "Test", "Elapsed"], jobColumns: [0, 1], addsUp: true };
}

/** `columns` are the headings of a list of rows, if the document gives them apart from it. */
export async function listGrid(
  items: AsyncIterable<Item[]>,
  notes: string[],
  columns?: readonly string[],
): Promise<Grid> {
  const { head, rest } = await takeHead(items, FIRST_ITEMS);
  const all = chain(head, rest);
  const first = head.flat().find(({ value }) => value !== undefined)?.value;
  if (isSeries(first)) return seriesGrid(valuesOf(all));
  if (isRecord(first) && "Package" in first && /^(?:start|run|output)$/.test(String(cellOf(first.Action))))
    return goTestGrid(all, notes);

  const records = isRecord(first) ? new Records() : undefined;
  const rowOf = ({ number, value }: Item): Row => {
    if (value === undefined) return { number, cells: [], fault: `line ${number} is invalid JSON` };
    return (
      records?.rowOf(value, number) ?? { number, cells: Array.isArray(value) ? value.map(cellOf) : [cellOf(value)] }
    );
  };
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const batch of all) yield batch.map(rowOf);
  }
  return { batches: batches(), header: records?.header ?? (Array.isArray(first) ? columns : "none") };
}
