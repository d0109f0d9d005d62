import { chain } from "../../bytes/streams.js";
import { FileError, quoted, quotedList } from "../../file-error.js";
import { withCommas } from "../../limits.js";
import type { Grid, Row } from "../grid.js";
import { LeftOut } from "../../left-out.js";
import { isFooter } from "../text/furniture.js";
import { openArchive } from "./archive.js";
import { SheetReader } from "./sheet.js";
import { type SheetEntry, readWorkbook, walkPart } from "./workbook.js";

interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly hiddenRows: number;
  readonly hiddenColumns: SheetReader["hiddenColumns"];
}

function givenSheet(sheets: readonly SheetEntry[], wanted: string): SheetEntry {
  const named = sheets.findIndex(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  const index = named < 0 && /^\d+$/.test(wanted) ? Number(wanted) - 1 : named;
  if (index >= 0 && index < sheets.length) return sheets[index];
  const names = quotedList(sheets.map(({ name }) => name));
  throw new FileError(`there is no sheet ${quoted(wanted)}; the sheets are ${names}`, { option: "sheet" });
}

const holdsNumbers = ({ rows }: Sheet): boolean =>
  rows.some(({ cells, marks }) =>
    cells.some((cell, column) => typeof cell === "number" || marks?.get(column) === "unsaved"),
  );

/** The sheet that is `wanted`, or else the first that is visible and holds numbers. */
export async function xlsxGrid(bytes: Uint8Array, wanted: string | undefined, notes: string[]): Promise<Grid> {
  const archive = await openArchive(bytes);
  const workbook = await readWorkbook(archive);
  const { sheets } = workbook;
  let chosen: Sheet | undefined;
  for (const { name, path } of wanted === undefined
    ? sheets.filter(({ isHidden }) => !isHidden)
    : [givenSheet(sheets, wanted)]) {
    const reader = new SheetReader(workbook);
    if (path !== undefined) await walkPart(archive, path, reader);
    const sheet = { name, rows: reader.finish(), hiddenRows: reader.hiddenRows, hiddenColumns: reader.hiddenColumns };
    // A cover sheet of notes holds no numbers. Nor may a log, but it is longer.
    const isData = holdsNumbers(sheet);
    if (isData || sheet.rows.length > (chosen?.rows.length ?? 0)) chosen = sheet;
    if (isData) break;
  }
  const names = quotedList(sheets.map(({ name }) => name));
  if (!chosen && sheets.length <= 1) throw new FileError("the workbook is empty");
  if (!chosen) {
    const cause = wanted === undefined ? "every visible sheet is empty" : `the sheet ${quoted(wanted)} has no cells`;
    throw new FileError(`${cause}; the sheets are ${names}`, { option: "sheet" });
  }
  if (wanted === undefined && sheets.length > 1) notes.push(`Read the sheet ${quoted(chosen.name)} of ${names}.`);
  if (chosen.hiddenRows > 0)
    notes.push(`Read the hidden rows too, of which the sheet has ${withCommas(chosen.hiddenRows)}.`);
  const footers = new LeftOut("footer", "footers");
  const rows = chosen.rows.filter(({ number, cells }) => {
    const [only, second = ""] = cells.filter((cell) => cell !== "");
    if (second !== "" || !isFooter(String(only))) return true;
    footers.add(number);
    return false;
  });
  notes.push(...footers.notes);
  const { hiddenColumns } = chosen;
  const isHidden = (column: number): boolean =>
    hiddenColumns.some(({ first, last }) => column >= first && column <= last);
  return { batches: chain([rows]), isHidden };
}
