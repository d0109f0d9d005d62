import { readAssignment, readEvents } from "@poi/io";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import writeWorkbook from "write-excel-file/universal";
import { eventsIn, jobsIn, read } from "./helpers.js";
import { partsOf, sheetData, zipped } from "./samples/workbook.js";

async function workbook(sheets: Record<string, (string | number | null)[][]>) {
  const blob = await writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

const JOBS = [
  ["a", 1.234],
  ["b", 2],
];

test("a sheet may have a title, a margin, numbers stored as text and a total", async () => {
  const rows = [
    ["Load in March"],
    [],
    [null, "Job", "Rate"],
    [null, "a", 1.234],
    [],
    [null, " b", "2"],
    [null, "Total", 3.234],
  ];
  expect(await jobsIn(await workbook({ Data: rows }))).toEqual(JOBS);
});

test("the first sheet with numbers is read unless another is asked for", async () => {
  const file = await workbook({ Notes: [["Made up"]], March: JOBS, April: [["c", 7]] });
  expect((await read(file)).notes.join()).toContain('sheet "March"');
  expect(await jobsIn(file, { sheet: "april" })).toEqual([["c", 7]]);
  expect(await jobsIn(file, { sheet: "2" })).toEqual(JOBS);
  await expect(read(file, { sheet: "May" })).rejects.toThrow(/"Notes", "March", "April"/);
});

test("a log that holds no numbers is found behind a cover sheet", async () => {
  const file = await workbook({
    Notes: [["Made up"]],
    Log: [
      ["time", "queue"],
      ["1970-01-02", "a"],
    ],
  });
  const events = [];
  await readEvents(file, { key: "queue", time: "time" }, (...event) => events.push(event));
  expect(events).toEqual([["a", 86_400_000]]);
});

test("errors give the sheet's own row numbers", async () => {
  await expect(read(await workbook({ Data: [["job", "rate"], [], ["a", -1]] }))).rejects.toThrow(/^row 3/);
});

describe("a sheet that is longer than a chunk", async () => {
  const jobs = Array.from({ length: 40_000 }, (_, job) => [`é${job}`, job / 8]);
  const rows = jobs.flatMap((row, job) => (job % 7 === 0 ? [[], row] : [row]));
  const file = await workbook({ Notes: [["Made up"]], "A & B": rows, Bad: [...rows, ["z", -1]] });

  test("keeps every row, and its name", async () => {
    const { names, rates, notes } = await read(file);
    expect(names.map((name, job) => [name, rates[job]])).toEqual(jobs);
    expect(notes).toContain('Read the sheet "A & B" of "Notes", "A & B", "Bad".');
  });

  test("keeps its row numbers", async () => {
    await expect(read(file, { sheet: "3" })).rejects.toMatchObject({ row: rows.length + 1 });
  });

  test("is refused if it is cut short", async () => {
    const files = unzipSync(file);
    files["xl/worksheets/sheet2.xml"] = files["xl/worksheets/sheet2.xml"].subarray(0, -1000);
    await expect(read(zipSync(files, { level: 0 }))).rejects.toThrow(/invalid XML/);
  });
});

test("a damaged workbook, or another kind of archive, is refused", async () => {
  await expect(read((await workbook({ Data: JOBS })).subarray(0, 500))).rejects.toThrow(/not a readable xlsx/);
  await expect(read(zipSync({ "jobs.csv": strToU8("a,1") }))).rejects.toThrow(/not a readable xlsx/);
});

describe("limits", () => {
  test("a workbook that unpacks past the limit is refused, even if it understates its size", async () => {
    const file = Buffer.from(zipSync({ "xl/padding.bin": new Uint8Array(257 * 2 ** 20) }, { level: 1 }));
    await expect(read(file)).rejects.toThrow(/unpacks to more than the limit of 256 MiB/);
    file.writeUInt32LE(100, 22);
    file.writeUInt32LE(100, file.lastIndexOf("PK\x01\x02") + 24);
    await expect(read(file)).rejects.toThrow(/unpacks to more than the limit of 256 MiB/);
  });

  test("a stray cell in the far corner is refused before the blanks are filled in", async () => {
    const files = unzipSync(await workbook({ Data: JOBS }));
    const sheet = "xl/worksheets/sheet1.xml";
    const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    files[sheet] = strToU8(strFromU8(files[sheet]).replace("</sheetData>", corner));
    await expect(read(zipSync(files))).rejects.toThrow(/1048576 rows by 16384 columns/);
  });
});

describe("workbooks as other programs write them", () => {
  const bookOf = (xml: string, properties?: string) => zipped(partsOf([{ xml }], properties));
  const table = sheetData(["job", "rate"], ...JOBS);
  afterEach(() => vi.unstubAllEnvs());

  test("a chart and a hidden sheet are passed over", async () => {
    const hidden = { entry: 'state="hidden"', xml: sheetData(["old", 9]) };
    expect(await jobsIn(zipped(partsOf([{ type: "chartsheet", xml: "" }, hidden, { xml: table }])))).toEqual(JOBS);
  });

  test("a hidden column is the last choice for the rates", async () => {
    const rows = sheetData(["job", "calls", "old calls"], ["a", 1.234, 7], ["b", 2, 8]);
    expect(await jobsIn(bookOf(`<cols><col min="3" max="3" hidden="1"/></cols>${rows}`))).toEqual(JOBS);
  });

  test("a merged machine belongs to each of its rows, and a merged rate is refused", async () => {
    const rows = sheetData(["node", "job", "rate"], ["n1", "a", 1], ["<c/>", "b", 2], ["n2", "c", 3]);
    const merged = (range: string) => bookOf(`${rows}<mergeCells><mergeCell ref="${range}"/></mergeCells>`);
    expect([...(await readAssignment(merged("A2:A3"))).assignment]).toEqual([0, 0, 1]);
    await expect(read(merged("C2:C3"))).rejects.toThrow(/row 3: the rate is merged/);
  });

  test("a formula with no saved value is refused, unless it only sums the rows", async () => {
    const endingIn = (formula: string) =>
      bookOf(sheetData(["job", "rate"], ...JOBS, ["z", `<c><f>${formula}</f></c>`]));
    await expect(read(endingIn("B2*2"))).rejects.toThrow(/row 4: the formula "=B2\*2" has no saved value/);
    for (const sum of ["SUM(B2:B3)", "SUBTOTAL(109,[rate])"]) expect(await jobsIn(endingIn(sum))).toEqual(JOBS);
  });

  test("a length of time may pass a day", async () => {
    expect(await jobsIn(bookOf(sheetData(["job", "took"], ["a", '<c s="3"><v>1.25</v></c>'])))).toEqual([
      ["a", 108_000],
    ]);
  });

  test.each([
    ["a serial number just short of the hour", '<c s="2"><v>45322.291666666664</v></c>', ""],
    ["the 1904 system", '<c s="1"><v>43860.291666666664</v></c>', 'date1904="true"'],
    ["an ISO cell with no zone", '<c t="d"><v>2024-01-31T07:00:00</v></c>', ""],
  ])("%s is the same moment in any time zone", async (_, cell, properties) => {
    for (const zone of ["UTC", "Asia/Kolkata"]) {
      vi.stubEnv("TZ", zone);
      const { events } = await eventsIn(bookOf(sheetData(["when", "queue"], [cell, "a"]), properties), {
        key: "queue",
      });
      expect(events).toEqual(["a 2024-01-31T07:00:00Z"]);
    }
  });
});
