// What a workbook's sheets share: their list, the strings and the styles.
import { type XmlVisitor, walkXml } from "../xml/walk.js";
import { type Archive, unreadable } from "./archive.js";
import { type DateStyle, dateStyleOf } from "./dates.js";

export interface SheetEntry {
  readonly name: string;
  readonly isHidden: boolean;
  /** Undefined for a sheet that has no cells, such as a chart. */
  readonly path: string | undefined;
}

export interface Workbook {
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** By a cell's style number. */
  readonly dateStyles: readonly (DateStyle | undefined)[];
  readonly from1904: boolean;
  /** Whether its writer left the formulas for a spreadsheet to work out. */
  readonly awaitsCalculation: boolean;
}

interface Relation {
  readonly id: string;
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly path: string;
}

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";

/** Undoes the format's own escape, such as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim();

export async function walkPart(archive: Archive, path: string, visitor: XmlVisitor): Promise<void> {
  const text = archive(path);
  if (!text) throw unreadable(`it has no ${path}`);
  await walkXml(text, visitor);
}

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const folder = part.slice(0, part.lastIndexOf("/") + 1);
  const relations: Relation[] = [];
  await walkPart(archive, `${folder}_rels/${part.slice(folder.length)}.rels`, {
    open(_, attribute) {
      const [id, type, target] = ["Id", "Type", "Target"].map((name) => attribute(name) ?? "");
      const path = target.startsWith("/") ? target.slice(1) : folder + target.replace(/^\.\//, "");
      relations.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path });
    },
  });
  return relations;
}

/** A string's text is in its `t` elements, but for those that give its pronunciation. */
export class StringReader {
  private isInText = false;
  private isPhonetic = false;
  private value = "";

  enter(element: string, isOpening: boolean): void {
    if (element === "t") this.isInText = isOpening;
    else if (element === "rPh") this.isPhonetic = isOpening;
  }

  add(text: string): void {
    if (this.isInText && !this.isPhonetic) this.value += text;
  }

  take(): string {
    const text = unescaped(this.value);
    this.value = "";
    return text;
  }
}

async function sharedStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const reader = new StringReader();
  await walkPart(archive, path, {
    open: (element) => reader.enter(element, true),
    text: (text) => reader.add(text),
    close(element) {
      reader.enter(element, false);
      if (element === "si") strings.push(reader.take());
    },
  });
  return strings;
}

async function dateStyles(archive: Archive, path: string): Promise<(DateStyle | undefined)[]> {
  const codes = new Map<number, string | undefined>();
  const styles: (DateStyle | undefined)[] = [];
  let isInCellStyles = false;
  await walkPart(archive, path, {
    open(element, attribute) {
      const id = Number(attribute("numFmtId"));
      if (element === "cellXfs") isInCellStyles = true;
      else if (element === "numFmt") codes.set(id, attribute("formatCode"));
      else if (element === "xf" && isInCellStyles) styles.push(dateStyleOf(id, codes.get(id)));
    },
    close(element) {
      if (element === "cellXfs") isInCellStyles = false;
    },
  });
  return styles;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const usual = "xl/workbook.xml";
  const main = archive(usual)
    ? usual
    : (await relationsOf(archive, "")).find(({ type }) => type === "officeDocument")?.path;
  const relations = await relationsOf(archive, main ?? usual);
  const sheetPaths = new Map(relations.filter(({ type }) => type === "worksheet").map(({ id, path }) => [id, path]));
  const sheets: SheetEntry[] = [];
  let [from1904, awaitsCalculation] = [false, false];
  await walkPart(archive, main ?? usual, {
    open(element, attribute) {
      if (element === "workbookPr") from1904 ||= isTrue(attribute("date1904"));
      if (element === "calcPr") awaitsCalculation = isTrue(attribute("fullCalcOnLoad"));
      if (element !== "sheet") return;
      const isHidden = (attribute("state") ?? "visible") !== "visible";
      sheets.push({ name: attribute("name") ?? "", isHidden, path: sheetPaths.get(attribute("id") ?? "") });
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map((wanted) =>
    relations.find(({ type, path }) => type === wanted && archive(path)),
  );
  return {
    sheets,
    strings: strings ? await sharedStrings(archive, strings.path) : [],
    dateStyles: styles ? await dateStyles(archive, styles.path) : [],
    from1904,
    awaitsCalculation,
  };
}
