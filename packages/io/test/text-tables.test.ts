import { listColumns, readJobs } from "@poi/io";
import { describe, expect, test } from "vitest";
import { bytesOf, inPieces, jobsIn, ratesIn, read } from "./helpers.js";

const CLEAN = "job,rate\ncafé,1200.5\nb,3\nc d,0.25\n";
const JOBS = [
  ["café", 1200.5],
  ["b", 3],
  ["c d", 0.25],
];
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("an ordinary file reads as the clean one does", () => {
  const files = {
    "no last line end": CLEAN.trimEnd(),
    "a byte-order mark": `\ufeff${CLEAN}`,
    "a byte-order mark before a quote": `\ufeff"job","rate"\n"café","1200.5"\n"b","3"\n"c d","0.25"`,
    "UTF-16": utf16(`\ufeff${CLEAN}`),
    "UTF-16, big-endian": utf16(`\ufeff${CLEAN}`).swap16(),
    "UTF-16 with no mark": utf16(CLEAN),
    "windows-1252": Buffer.from(CLEAN, "latin1"),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    "mixed line ends": "job,rate\r\ncafé,1200.5\nb,3\rc d,0.25\r\r\n\x1a",
    tabs: CLEAN.replaceAll(",", "\t"),
    pipes: CLEAN.replaceAll(",", " | "),
    "aligned with spaces": '  job    rate\n  café   1200.5\n  b      3 \n  "c d"  0.25\n',
    "semicolons and decimal commas": "job;rate\ncafé;1.200,5\nb;3\nc d;0,25\n",
    "semicolons, decimal commas and no header": "café;1200,5\nb;3,0\nc d;0,25\n",
    "quoted decimal commas": 'job,rate\ncafé,"1200,5"\nb,3\nc d,"0,25"\n',
    "grouped thousands": 'job,rate\ncafé,"1,200.5"\nb,3\nc d,.25\n',
    "thousands grouped by spaces": "job;rate\ncafé;1\u202f200,5\nb;3\nc d;0,25\n",
    "thousands grouped by apostrophes": "job;rate\ncafé;1'200.5\nb;+3\nc d;2.5E-1\n",
    "a sep= line": `sep=~\n${CLEAN.replaceAll(",", "~")}`,
    "a title": `Shard load, March\n\n${CLEAN}`,
    "titles that hold numbers": `Report,\nWindow,60\n${CLEAN}`,
    "a title over unusual headings": "Load by item\nitem,hits\ncafé,1200.5\nb,3\nc d,0.25\n",
    "blank rows": "\n\njob,rate\n\ncafé,1200.5\n,\nb,3\n  \nc d,0.25\n\n",
    "stray spaces": ' job , rate \n café , "1200.5" \n\u00a0b,3\t\n "c d" ,0.25',
    "capitals and a unit": CLEAN.replace("job,rate", "JOB,Rate (req/s)"),
    "no header": CLEAN.replace("job,rate\n", ""),
    "other columns, in another order": "rate,zone,job,size\n1200.5,1,café,7\n3,2,b,8\n0.25,3,c d,9\n",
    "an index column": ",job,rate\n0,café,1200.5\n1,b,3\n2,c d,0.25\n",
    "blank columns at both sides": ",job,rate,\n,café,1200.5,\n,b,3,\n,c d,0.25,\n",
    "a total": `${CLEAN}Total,1203.75\n`,
    "a total shown as a whole number": `${CLEAN}Total (3 jobs),1204\n`,
    "a total in German": `${CLEAN}Summe,1203.75\n`,
    "a rounded total": `${CLEAN}GRAND TOTAL:,1203.76\n`,
  };

  test.each(Object.entries(files))("%s", async (_, file) => {
    expect(await jobsIn(file)).toEqual(JOBS);
    const { names } = await readJobs(inPieces(bytesOf(file), 1));
    expect(names).toEqual(JOBS.map(([name]) => name));
  });
});

describe("lists of numbers", () => {
  test.each([
    "9\n1.5\n30\n",
    "9 1.5 30",
    "9,1.5,30\n",
    "9, 1.5, 30",
    "9;1,5;30",
    "9\n1,5\n30",
    "9 1.5\n30",
    "9,1.5,\n30",
    "rate\n9\n1,5\n30",
  ])("%j has three jobs, named by position", async (file) => {
    expect(await jobsIn(file)).toEqual([
      ["1", 9],
      ["2", 1.5],
      ["3", 30],
    ]);
  });

  test("a line may be longer than a row", async () => {
    expect((await read("12.5 ".repeat(300_000))).rates).toEqual(new Float64Array(300_000).fill(12.5));
  });

  test("numbered jobs with no header are not decimal commas", async () => {
    expect(await jobsIn("0,80972\n1,23417\n2,157\n")).toEqual([
      ["0", 80972],
      ["1", 23417],
      ["2", 157],
    ]);
  });

  test("p_cmax carries its machine count", async () => {
    const table = await read("c made up\np p_cmax 3 2\n160 142\n89 0\n");
    expect([[...table.rates], table.machines]).toEqual([[160, 142, 89], 2]);
  });

  test.each([
    ["p p_cmax 3 2\n5 4 0", /fewer follow/],
    ["p p_cmax 2 2\n5 4 3 0", /more follow/],
    ["p p_cmax 2\n5 4 0", /heading must read/],
    ["p p_cmax 2 0\n5 4 0", /from 1 to/],
  ])("%j is refused", (file, cause) => expect(read(file)).rejects.toThrow(cause));
});

describe("what is ambiguous names the option that settles it", () => {
  test.each([
    ['job,rate\na,"1,234"\nb,5', "decimal", { decimal: "point" }, [1234, 5]],
    ["job;rate\na;1,234\nb;5", "decimal", { decimal: "comma" }, [1.234, 5]],
    ["job;rate\na;1.234\nb;5", "decimal", { decimal: "comma" }, [1234, 5]],
    ["3,5", "decimal", { decimal: "point" }, [3, 5]],
    ["1,234\n", "decimal", { decimal: "point" }, [1234]],
    ["7,5\n3,25\n", "delimiter", { delimiter: "," }, [5, 25]],
    ["7,5\n3,25\n", "delimiter", { decimal: "comma" }, [7.5, 3.25]],
    ["7 5\n3 25\n", "delimiter", { delimiter: " " }, [5, 25]],
    ["Year,2024\nWindow,60\njob,rate\nk,3", "headerRow", { headerRow: 3 }, [3]],
    ["job,rate,Rate\na,1,2", "rateColumn", { rateColumn: "Rate" }, [2]],
  ])("%j", async (file, option, options, rates) => {
    await expect(read(file)).rejects.toMatchObject({ name: "FileError", option });
    expect(await ratesIn(file, options)).toEqual(rates);
  });

  test("one clear value settles the column, however late it comes", async () => {
    const rows = Array.from({ length: 20_000 }, (_, job) => `j${job};1,234\n`).join("");
    expect((await ratesIn(`job;rate\n${rows}z;0,5`))[0]).toBe(1.234);
    expect((await ratesIn(`job;rate\n${rows}z;12,34,567`))[0]).toBe(1234);
  });

  test("a point is a decimal point in the plain format", async () => {
    expect(await ratesIn("job,rate\na,1.234\nb,100.001")).toEqual([1.234, 100.001]);
  });
});

describe("encodings", () => {
  test("a guessed code page is noted, even when the first accent comes late", async () => {
    const rows = Array.from({ length: 20_000 }, (_, job) => `j${job},1\n`).join("");
    const table = await read(Buffer.from(`job,rate\n${rows}\x80 caf\xe9,2`, "latin1"));
    expect(table.names.at(-1)).toBe("€ café");
    expect(table.notes.join()).toContain("windows-1252");
  });

  test("Cyrillic is recognised, and an encoding can be given", async () => {
    const toCodePage = (text: string) =>
      Uint8Array.from(text, (letter) => letter.charCodeAt(0) - (letter >= "А" ? 0x350 : 0));
    const names = ["Москва", "Новосибирск", "очередь заказов", "поиск по сайту"];
    expect((await read(toCodePage(`job,rate\n${names.join(",1\n")},1`))).names).toEqual(names);
    expect((await read(toCodePage("job,rate\nя,1"), { encoding: "windows-1251" })).names).toEqual(["я"]);
  });
});

describe("columns", () => {
  test("the last numeric column is the rate, the others form the name, and a note says so", async () => {
    const table = await read("origin,destination,flights,remark\nA,B,853,x\nA,C,N/A,y\nA,D,1,z", { skipMissing: true });
    expect(table.names).toEqual(["A/B/x", "A/D/z"]);
    expect(table.notes).toEqual([expect.stringMatching(/"flights".*"origin"/), "Left out 1 row with no rate (row 3)."]);
  });

  test("a column of labels is not the rate, even if it is the last with numbers", async () => {
    expect(await jobsIn("tokens,expert\n80,7\n23,4")).toEqual([
      ["7", 80],
      ["4", 23],
    ]);
    expect(await ratesIn("shard,hits,node\na,80,1\nb,23,0")).toEqual([80, 23]);
    await expect(read("expert\n0\n1")).rejects.toThrow(/no column of rates/);
  });

  test("a partition alone names a job only while it is unique", async () => {
    expect((await read("topic,partition,qps\na,0,5\na,1,6")).names).toEqual(["0", "1"]);
    expect((await read("topic,partition,qps\na,0,5\nb,0,6")).names).toEqual(["a/0", "b/0"]);
  });

  test("options choose columns by name or number, and scale the rates", async () => {
    const file = "a,b,c,d\nx,y,1,2\n";
    expect(await jobsIn(file, { jobColumn: "B,1", rateColumn: "3", scale: 60 })).toEqual([["y/x", 60]]);
    expect(await listColumns(bytesOf(file))).toEqual(["a", "b", "c", "d"]);
  });

  test("the header's row can be given", async () => {
    expect(await jobsIn("item,2024\nx,5", { headerRow: 1 })).toEqual([["x", 5]]);
    expect(await jobsIn("job,7\nx,5", { headerRow: 0 })).toEqual([
      ["job", 7],
      ["x", 5],
    ]);
  });

  test("a header alone is a table of no jobs", async () => expect(await jobsIn("job,rate\n")).toEqual([]));

  test("a Total that comes first stays a job, with a note", async () => {
    expect((await read("job,rate\nTotal,3\na,2\nb,1")).notes).toEqual([expect.stringMatching(/row 2.* sums/)]);
  });

  test("a bad rate in a guessed column names that column", async () => {
    await expect(read("net,magnitude,type\nak,1,x\nci,-2,x")).rejects.toMatchObject({
      message: expect.stringMatching(/^row 3: .*negative .*"magnitude"/),
      option: "rateColumn",
    });
  });

  test("a Total that is not the sum stays a job, with a note", async () => {
    const table = await read("job,rate\na,1\nb,2\nTotal,4");
    expect([table.names, table.notes]).toEqual([["a", "b", "Total"], [expect.stringContaining("Kept row 4")]]);
  });
});

test.each([
  ["", /is empty/],
  ["\n , \n", /is empty/],
  ["job,rate\na,1\nb,-2", /row 3: .*"-2" is negative/],
  ["job,rate\na,1\nb,−2", /row 3: .* is negative/],
  ["job,rate\n\na,", /row 3: the rate is missing/],
  ["job,rate\na,N/A", /row 2: the rate is missing/],
  ["job,rate\na", /row 2: the rate is missing/],
  ["job,rate\na,1e999", /row 2: .* is infinite/],
  ["job,rate\na,Infinity", /row 2: .* is infinite/],
  ["job,rate\na,NaN", /row 2: .* is not a number/],
  ["job,rate\na,0x10", /row 2: .* is not a number/],
  ["job,rate\na,1\nb,2\na,3", /row 4: .*"a" is repeated from row 2/],
  ["job,rate\na,1\n\nb,2\n\n\nb,3\na,4", /row 7: .*"b" is repeated from row 4/],
  ["job,rate\n,1", /row 2: the job has no name/],
  ["job,rate\na,1,234", /row 2: 3 cells/],
  ['job,rate\n"a,1\nb,2', /row 2: a quoted cell/],
  ["job;rate\na;1.5\nb;2,5", /row 3: .* row 2 has a decimal point/],
  ["expert,tokens\n0,abc\n1,5\n2,7", /row 2: .*"abc" is not a number/],
  ["expert,share\n0,5$\n1,6$\n2,7$", /row 2: .*"5\$" is not a number/],
  ["a,\nb,2\nc,3", /row 1: the rate is missing/],
  ["a,12x\nb,2\nc,3", /row 1: .* is not a number/],
  ["1\n2\nabc\n4", /row 3: .*"abc" is not a number/],
  ["1 2 abc 4", /"abc" is not a number/],
  ['// rates\n[{"job":"a","rate":1}]', /row 1: .* comment/],
  [Buffer.concat([bytesOf("job,rate\néü"), Buffer.of(0xe9), bytesOf(",1")]), /not valid utf-8, at "éü\ufffd,1"/],
  ["a,1\nb,2\njob,rate\nk,3", /row 3: this looks like the header/],
  ["a,b,c\nx,y,z", /no column of rates/],
  [Uint8Array.of(0x1f, 0x8b, 8, 0), /gzip/],
  [Uint8Array.of(0x89, 0x50, 0, 0, 0, 0, 7, 1), /binary/],
])("%j is refused, with the row and the cause", (file, cause) => expect(read(file)).rejects.toThrow(cause));
