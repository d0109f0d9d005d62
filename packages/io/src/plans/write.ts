import { chain } from "../bytes/streams.js";
import { FileError } from "../file-error.js";
import type { Cell } from "../formats/grid.js";
import type { Jobs } from "../jobs/read-jobs.js";
import { MOST_SHEET_ROWS, withCommas } from "../limits.js";
import { encoded } from "./chunks.js";
import { delimitedBytes } from "./delimited-writer.js";
import { type PlacementPlanFile, type PlanFormat, type SavedPlan, plansIn } from "./plan-file.js";
import { planJson } from "./plan-json.js";
import { type PlanTable, planTable } from "./plan-table.js";

/** Excel rejects a workbook with a longer cell. It counts UTF-16 units, as `length` does. */
const MOST_CELL_CHARACTERS = 32_767;

/** The format's own escape, `_x000D_`, keeps the characters that XML forbids or that the library would drop. */
const escapeForSheet = (text: string): string =>
  text.replace(/_(?=x[\da-fA-F]{4})|(?!\n)[\p{Cc}\p{Cs}\ufdd0-\ufdef\ufffd-\uffff]/gu, (character) => {
    return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  });

async function* workbook({ header, parts }: PlanTable): AsyncGenerator<Uint8Array> {
  const { default: writeWorkbook } = await import("write-excel-file/universal");
  const escaped = (cells: readonly Cell[]): Cell[] =>
    cells.map((cell) => (typeof cell === "string" ? escapeForSheet(cell) : cell));
  const rows = parts.flatMap((columns) =>
    Array.from(columns[0], (_, row) => escaped(columns.map((cells) => cells[row]))),
  );
  const blob = await writeWorkbook([escaped(header), ...rows], { sheet: "Plan", stickyRowsCount: 1 }).toBlob();
  yield new Uint8Array(await blob.arrayBuffer());
}

/**
 * Lets a caller find out before a long solve that its plan could not be written. Give the names, and not just the
 * number of jobs, to have their lengths checked too.
 *
 * @throws FileError
 */
export function checkPlanFits(
  jobs: number | Pick<PlacementPlanFile, "names" | "machineNames" | "rules">,
  format: PlanFormat,
): void {
  if (format !== "xlsx") return;
  if ((typeof jobs === "number" ? jobs : jobs.names.length) >= MOST_SHEET_ROWS) {
    throw new FileError(`a sheet holds at most ${withCommas(MOST_SHEET_ROWS - 1)} jobs; write CSV or JSON`);
  }
  if (typeof jobs === "number") return;
  for (const [owner, names] of [
    ["job", jobs.names],
    ["machine", jobs.machineNames ?? []],
    ...(jobs.rules ?? []).map((rule) => [rule.name, rule.kind === "limit" ? [] : rule.labels] as const),
  ] as const) {
    const long = names.find((name) => name.length > MOST_CELL_CHARACTERS);
    if (long === undefined) continue;
    throw new FileError(
      `the name of the ${owner} "${long.slice(0, 20)}…" has ${withCommas(long.length)} characters, and a sheet's cell ` +
        `holds at most ${withCommas(MOST_CELL_CHARACTERS)}; write CSV or JSON`,
    );
  }
}

/**
 * A plan's bytes, in chunks. JSON holds all of it. The other formats hold the table `job,rate,machine`, with a row for
 * each copy, and columns for the group, the copy and the rules if the plan has any.
 */
export function writePlan(saved: SavedPlan, format: PlanFormat): AsyncIterable<Uint8Array> {
  if (format === "json") return encoded(planJson(saved));
  const table = planTable(saved);
  const rows = table.parts.reduce((sum, [{ length }]) => sum + length, 0);
  for (const jobs of [rows, ...plansIn(saved)]) checkPlanFits(jobs, format);
  return format === "xlsx" ? workbook(table) : chain(delimitedBytes(table, format === "tsv" ? "\t" : ","));
}

/** The bytes of a `job,rate` CSV, in chunks. */
export function writeJobs({ names, rates }: Jobs): AsyncIterable<Uint8Array> {
  return chain(delimitedBytes({ header: ["job", "rate"], parts: [[names, rates]] }, ","));
}
