import type { Sheet } from "read-excel-file/universal";
import { FileError, quoted, quotedList } from "../file-error.js";
import { MOST_SHEET_ROWS, MOST_TABLE_BYTES, tooLarge, withCommas } from "../limits.js";
import { type Cell, type Grid, widthOf } from "./grid.js";
import { chain } from "../bytes/streams.js";
import { rejoined, withShortSheets } from "./xlsx-parts.js";

/** The library fills in every blank cell up to the last row and column in use. */
const MOST_CELLS = 5e7;
/** Deflate expands at most 1,032 times, so a slice overshoots the limit by 17 MB at worst. */
const SLICE_BYTES = 2 ** 14;
/** A row's number, or the column of a cell that has content. */
const ADDRESS = /<(?:\w{1,20}:)?(?:row\s[^<>]*?\br=["'](\d+)|c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>]*[^/<>]>)/g;

const columnNumber = (letters: string): number =>
  Array.from(letters).reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

/** Returns a function that takes a sheet's XML in chunks, and throws when its cells span too much. */
function extentGuard(): (chunk: Uint8Array) => void {
  const decoder = new TextDecoder();
  let [tail, rows, columns] = ["", 0, 1];
  return (chunk) => {
    const text = tail + decoder.decode(chunk);
    for (const match of text.matchAll(ADDRESS)) {
      rows = Math.max(rows, Number(match.at(1) ?? match[3]));
      columns = Math.max(columns, columnNumber(match.at(2) ?? ""));
    }
    tail = text.slice(-500);
    if (rows > MOST_SHEET_ROWS || rows * columns > MOST_CELLS) {
      const limits = `${withCommas(MOST_SHEET_ROWS)} rows or ${withCommas(MOST_CELLS)} cells`;
      throw new FileError(`a sheet spans ${rows} rows by ${columns} columns, past the limit of ${limits}`);
    }
  };
}

/** Refuses a workbook that is too large by its own account, or in fact, without keeping any of it. */
async function checkUnpackedSize(bytes: Uint8Array): Promise<void> {
  const { Unzip, UnzipInflate, unzipSync } = await import("fflate");
  let declared = 0;
  unzipSync(bytes, { filter: ({ originalSize }) => ((declared += originalSize), false) });
  if (declared > MOST_TABLE_BYTES) throw tooLarge("unpacks to");

  let unpacked = 0;
  let refusal: unknown;
  const unzip = new Unzip((file) => {
    const guard = file.name.endsWith(".xml") ? extentGuard() : undefined;
    file.ondata = (error, chunk) => {
      // A damaged entry is reported by the reader proper. What is thrown here would come back as such an error.
      if (error) return;
      try {
        if ((unpacked += chunk.length) > MOST_TABLE_BYTES) throw tooLarge("unpacks to");
        guard?.(chunk);
      } catch (cause) {
        refusal ??= cause;
      }
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    unzip.push(bytes.subarray(start, start + SLICE_BYTES));
    if (refusal instanceof Error) throw refusal;
  }
}

function chooseSheet(sheets: readonly Sheet[], wanted: string | undefined, notes: string[]): Sheet {
  const names = sheets.map(({ sheet }) => sheet);
  if (wanted !== undefined) {
    const named = names.findIndex((name) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
    const index = named < 0 && /^\d+$/.test(wanted) ? Number(wanted) - 1 : named;
    if (index >= 0 && index < sheets.length) return sheets[index];
    throw new FileError(`there is no sheet ${quoted(wanted)}; the sheets are ${quotedList(names)}`, {
      option: "sheet",
    });
  }
  const used = sheets.filter(({ data }) => data.length > 0);
  if (used.length === 0) throw new FileError("the workbook is empty");
  // A cover sheet of notes holds no numbers. Nor may a log, but it is longer.
  const chosen =
    used.find(({ data }) => data.some((row) => row.some((cell) => typeof cell === "number"))) ??
    used.reduce((longest, sheet) => (sheet.data.length > longest.data.length ? sheet : longest));
  if (used.length > 1) notes.push(`Read the sheet ${quoted(chosen.sheet)} of ${quotedList(names)}.`);
  return chosen;
}

function cellOf(value: unknown): Cell {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString();
  if (typeof value === "boolean") return String(value);
  return typeof value === "number" || typeof value === "string" ? value : "";
}

export async function xlsxGrid(
  bytes: Uint8Array<ArrayBuffer>,
  sheet: string | undefined,
  notes: string[],
): Promise<Grid> {
  const { default: readWorkbook } = await import("read-excel-file/universal");
  let sheets: Sheet[];
  try {
    await checkUnpackedSize(bytes);
    sheets = rejoined(await readWorkbook((await withShortSheets(bytes)).buffer));
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError(`the file is not a readable xlsx workbook (${(error as Error).message.slice(0, 200)})`);
  }
  const rows = chooseSheet(sheets, sheet, notes).data.map((row, index) => ({
    number: index + 1,
    cells: row.map(cellOf),
  }));
  return { batches: chain([rows.filter(({ cells }) => widthOf(cells) > 0)]) };
}
