import { strToU8, zipSync } from "fflate";

export interface Sheet {
  /** Attributes of its entry in the workbook. */
  entry?: string;
  type?: "worksheet" | "chartsheet";
  xml: string;
}

const TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/** Style 1 is a date, 2 a date and time of the writer's own, and 3 a length of time. */
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-de-DE]dd.mm.yyyy hh:mm"/></numFmts>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="46"/></cellXfs></styleSheet>`;

/** Rows whose cells have no references. Text that starts with `<` is a cell's own XML. */
export function sheetData(...rows: (string | number)[][]) {
  const cellOf = (cell: string | number) => {
    if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
    return cell.startsWith("<") ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  return `<sheetData>${rows.map((cells) => `<row>${cells.map(cellOf).join("")}</row>`).join("")}</sheetData>`;
}

/** The parts of a workbook, spelt out, so that a test can hold what no one library writes. */
export function partsOf(sheets: Sheet[], properties = ""): Record<string, string> {
  const entries = sheets.map(({ entry = "" }, at) => `<sheet name="S${at}" ${entry} r:id="r${at}"/>`);
  const relations = sheets.map(
    ({ type = "worksheet" }, at) => `<Relationship Id="r${at}" Type="${TYPES}/${type}" Target="s${at}.xml"/>`,
  );
  relations.push(`<Relationship Id="styles" Type="${TYPES}/styles" Target="styles.xml"/>`);
  return {
    "xl/workbook.xml": `<workbook><workbookPr ${properties}/><sheets>${entries.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${relations.join("")}</Relationships>`,
    "xl/styles.xml": STYLES,
    ...Object.fromEntries(sheets.map(({ xml }, at) => [`xl/s${at}.xml`, `<worksheet>${xml}</worksheet>`])),
  };
}

export const zipped = (parts: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
