import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeApiReports } from "../scripts/api-reports.mjs";
import { root } from "../scripts/workspace.mjs";
import { scratchFolder } from "./support/scratch.js";

const scratch = scratchFolder();
const reportsIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name), "utf8")]));

test("api/ describes the packages as they are built", () => {
  writeApiReports(scratch);
  const advice = "A public API changed. If that is meant, run `npm run api` and add a changeset";
  expect(reportsIn(scratch), advice).toEqual(reportsIn(path.join(root, "api")));
});
