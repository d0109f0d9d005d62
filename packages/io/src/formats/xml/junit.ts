import { chain } from "../../bytes/streams.js";
import { FileError, quoted } from "../../file-error.js";
import { MOST_JOBS, tooManyJobs } from "../../limits.js";
import type { Grid, Row } from "../grid.js";
import { walkXml } from "./walk.js";

const HEADER = ["suite", "file", "classname", "name", "time"];
const [SUITE, CLASS, NAME, TIME] = ["suite", "classname", "name", "time"].map((heading) => HEADER.indexOf(heading));

/** A row for each test case. A suite's own time only sums those of its cases. */
export async function junitGrid(text: AsyncIterable<string>): Promise<Grid> {
  const rows: (Row & { cells: string[] })[] = [];
  const suites: { name: string; file: string }[] = [];
  let root: string | undefined;
  await walkXml(text, {
    open(element, attribute) {
      root ??= element;
      if (!/^testsuites?$/.test(root))
        throw new FileError(`the XML starts with ${quoted(root)}; only JUnit reports are read`);
      const value = (name: string): string => attribute(name)?.trim() ?? "";
      const file = (): string => value("file") || value("filepath") || (suites.at(-1)?.file ?? "");
      if (element === "testsuite") suites.push({ name: value("name"), file: file() });
      if (element === "testcase") {
        const cells = [suites.at(-1)?.name ?? "", file(), value("classname"), value("name"), value("time")];
        if (rows.push({ number: rows.length + 1, cells }) > MOST_JOBS) throw tooManyJobs();
      }
      const last = rows.at(-1);
      if (element === "skipped" && last) last.cells[TIME] ||= "0";
    },
    close(element) {
      if (element === "testsuite") suites.pop();
    },
  });
  if (rows.length === 0) throw new FileError("the JUnit report has no test cases");
  const scope = [CLASS, SUITE].find((column) => rows.some(({ cells }) => cells[column] !== ""));
  return {
    batches: chain([rows]),
    header: HEADER,
    jobColumns: scope === undefined ? [NAME] : [scope, NAME],
    addsUp: true,
  };
}
