// read-excel-file copies all the rows so far after each chunk of a sheet, and shrinks its chunks as that gets slower.
// A long sheet therefore takes quadratic time and then overflows the stack. So it is handed over as many short ones.
import type { Sheet } from "read-excel-file/universal";
import { MOST_SHEET_ROWS } from "../limits.js";

const PART_BYTES = 2 ** 21;
const [WORKBOOK, RELATIONS] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"];
const ROW_NUMBER = /(<(?:\w{1,20}:)?(?:row|c)\s[^<>]*?\br=["'][A-Z]*)(\d+)/g;

const elements = (name: string): RegExp =>
  new RegExp(`<(?:\\w{1,20}:)?${name}\\s(?:"[^"<]*"|'[^'<]*'|[^<>"'])*/>`, "g");
const attribute = (name: string): RegExp => new RegExp(`(\\s(?:\\w{1,20}:)?${name}=(["']))(.*?)(?=\\2)`);
const [ID, SHEET_ID, TARGET, NAME] = ["Id", "id", "Target", "name"].map(attribute);
const extend = (element: string, which: RegExp, suffix: string): string => element.replace(which, `$1$3${suffix}`);

/** The XML of a sheet's rows, cut between rows. */
function* rowRuns(sheet: Uint8Array): Generator<string> {
  const decoder = new TextDecoder();
  let text = "";
  let rowEnd: string | undefined;
  for (let start = 0; start < sheet.length; start += PART_BYTES) {
    text += decoder.decode(sheet.subarray(start, start + PART_BYTES), { stream: true });
    if (rowEnd === undefined) {
      const opening = /<(\w{1,20}:|)sheetData\s*(\/?)>/.exec(text);
      if (!opening) continue;
      if (opening[2]) return;
      rowEnd = `</${opening[1]}row>`;
      text = text.slice(opening.index + opening[0].length);
    }
    const end = text.search(/<\/(?:\w{1,20}:)?sheetData\s*>/);
    if (end >= 0) {
      yield text.slice(0, end);
      return;
    }
    const cut = text.lastIndexOf(rowEnd);
    if (cut < 0) continue;
    yield text.slice(0, cut + rowEnd.length);
    text = text.slice(cut + rowEnd.length);
  }
  throw new Error("a sheet ends too soon");
}

/** Sheets that each count their rows from 1, by the number of rows that come before them. */
function partsOf(sheet: Uint8Array): Map<number, Uint8Array<ArrayBuffer>> {
  const parts = new Map<number, Uint8Array<ArrayBuffer>>();
  let previous = -1;
  for (const run of rowRuns(sheet)) {
    let before = NaN;
    const rows = run.replace(ROW_NUMBER, (_, lead: string, row: string) => {
      if (Number.isNaN(before)) before = Number(row) - 1;
      return lead + String(Number(row) - before);
    });
    if (Number.isNaN(before) && !/<(?:\w{1,20}:)?c[\s>]/.test(run)) continue;
    if (!(before > previous)) throw new Error("a sheet's rows are not numbered in order");
    parts.set(before, new TextEncoder().encode(`<worksheet><sheetData>${rows}</sheetData></worksheet>`));
    previous = before;
  }
  return parts;
}

/** The workbook with each long sheet NAME left empty, and followed by its parts, named NAME/ROWS-BEFORE. */
export async function withShortSheets(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import("fflate");
  const files = unzipSync(bytes, { filter: ({ name }) => /\.(?:xml|rels)$/.test(name) });
  if (!(WORKBOOK in files && RELATIONS in files)) return bytes;
  const offsets = new Map<string | undefined, number[]>();
  const relations = strFromU8(files[RELATIONS]).replace(elements("Relationship"), (relation) => {
    const target = TARGET.exec(relation)?.[3] ?? "";
    const path = target.startsWith("/") ? target.slice(1) : `xl/${target}`;
    if (!/\/worksheet["']/.test(relation) || !(path in files) || files[path].length <= PART_BYTES) return relation;
    const parts = partsOf(files[path]);
    files[path] = strToU8("<worksheet><sheetData></sheetData></worksheet>");
    for (const [before, part] of parts) files[`${path}-${before}.xml`] = part;
    const befores = [...parts.keys()];
    offsets.set(ID.exec(relation)?.[3], befores);
    return relation + befores.map((n) => extend(extend(relation, ID, `-${n}`), TARGET, `-${n}.xml`)).join("");
  });
  let listed = 0;
  const workbook = strFromU8(files[WORKBOOK]).replace(elements("sheet"), (sheet) => {
    const befores = offsets.get(SHEET_ID.exec(sheet)?.[3]);
    if (!befores) return sheet;
    listed++;
    return sheet + befores.map((n) => extend(extend(sheet, SHEET_ID, `-${n}`), NAME, `/${n}`)).join("");
  });
  // A workbook that is written in some other way is read as it stands.
  if (listed === 0 || listed !== offsets.size) return bytes;
  const all = { ...files, [WORKBOOK]: strToU8(workbook), [RELATIONS]: strToU8(relations) };
  return zipSync(all, { level: 0 });
}

/** Joins the parts that `withShortSheets` made. A spreadsheet allows no slash in a sheet's own name. */
export function rejoined(parts: readonly Sheet[]): Sheet[] {
  const sheets: Sheet[] = [];
  for (const part of parts) {
    const whole = sheets.at(-1);
    const [, name, before] = /^(.*)\/(\d+)$/s.exec(part.sheet) ?? [];
    if (!whole || whole.sheet !== name) sheets.push(part);
    else if (part.data.length > 0) {
      while (whole.data.length < Math.min(Number(before), MOST_SHEET_ROWS)) whole.data.push([]);
      for (const row of part.data) whole.data.push(row);
    }
  }
  return sheets;
}
