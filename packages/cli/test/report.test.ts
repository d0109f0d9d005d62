import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { file, folder, poi } from "./helpers.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const table = file("current.csv", `job,rate,machine\n${MARKUP},22,n1\nb,16,n1\nc,9,n1\nd,23,n2\n`);
const pageOf = (name: string) => readFileSync(join(folder, name), "utf8");

poi(`solve ${table} --machines 2 --output plan.json`);

test.each([
  ["solve", `${table} --machines 2`, "LPT"],
  ["evaluate", `${table} --capacity 60`, "A new plan"],
  ["verify", "plan.json", "Verified"],
  ["rebalance", table, "move"],
  ["size", `${table} --capacity 60`, "capacity"],
  ["compare", `${table} --machines 2`, "Round robin"],
])("%s --report writes a page that loads nothing and keeps names as text", (command, rest, subject) => {
  const { status, stdout } = poi(`${command} ${rest} --report ${command}.html`);
  expect([status, stdout]).toEqual([0, expect.stringContaining(`Wrote ${command}.html.`)]);
  const page = pageOf(`${command}.html`);
  expect(page).toMatch(new RegExp(subject, "i"));
  expect(page).toContain("<svg");
  expect(page).toContain("&lt;img src=x onerror=alert(1)&gt;");
  expect(page).not.toMatch(/<(?:img|script|link)\b/);
});

test("--report leaves standard output to --json", () => {
  const { stdout } = poi(`solve ${table} --machines 2 --json --report beside.html`);
  expect(JSON.parse(stdout).status).toBe("certified");
  expect(pageOf("beside.html")).toContain("current.csv");
});

test("the page of a false plan names the claim, even if a job is on no machine of the plan", () => {
  const plan = JSON.parse(pageOf("plan.json"));
  plan.assignment[0].machine = 7;
  expect(poi("verify - --report false.html", { input: JSON.stringify(plan) })).toMatchObject({ status: 1, stderr: "" });
  expect(pageOf("false.html")).toContain("machine 7, which does not exist");
});
