import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test as plainTest } from "vitest";
import { APP, button, download, drop, expectAccessible, startSolving, useBrowser } from "./browser.js";

const { test, open, poi } = useBrowser("solving and verifying");

/** Rates uniform on 0.2 to 0.5, scaled to a mean load of 1,000. */
function hardTable(jobs, machines) {
  let state = 7;
  const sizes = Array.from({ length: jobs }, () => 0.2 + (0.3 * (state = (state * 48271) % 2147483647)) / 2147483647);
  const scale = (1000 * machines) / sizes.reduce((sum, size) => sum + size);
  return `job,rate\n${sizes.map((size, job) => `j${job},${size * scale}\n`).join("")}`;
}

test("a hard instance ends certified through HiGHS, and the page and the command verify each other's plans", async () => {
  const table = hardTable(88, 40);
  const { page, requests } = await open();
  await drop(page, "hard.csv", table);
  await startSolving(page, { machines: 40, epsilon: 0.001 });
  expect(await page.textContent(".badge")).toBe("Certified");
  expect(requests.filter((address) => address.endsWith(".wasm"))).toHaveLength(1);

  const saved = await download(page, "JSON");
  expect(JSON.parse(saved).status).toBe("certified");
  expect(poi(["verify", "-"], saved).status).toBe(0);

  const commands = poi(["solve", "-", "--machines", "40", "--json"], table).stdout;
  expect(JSON.parse(commands).status).toBe("certified");
  const verifier = await open();
  await drop(verifier.page, "plan.json", commands);
  expect(await verifier.page.textContent(".badge")).toBe("Verified");
});

test("while it solves, the page draws the gap and answers a click; Stop keeps a true plan", async () => {
  const { page } = await open();
  await drop(page, "endless.csv", hardTable(330, 150));
  await startSolving(page, { machines: 150, epsilon: 1e-9 });
  const first = await page.textContent("#progress .note");
  await page.locator("#progress .note").filter({ hasNotText: first }).waitFor();
  const chartBottom = () => document.querySelector("#progress figure").getBoundingClientRect().bottom - innerHeight;
  expect(await page.evaluate(chartBottom)).toBeLessThanOrEqual(0);

  await page.getByText("More ways to read the table").click();
  expect(await page.isVisible("#encoding")).toBe(true);
  await expectAccessible(page);
  expect(await page.textContent("#status")).toBe("Solving…");

  await button(page, "Stop and keep the best plan").click();
  expect(await page.textContent(".badge")).toBe("Stopped early");
  const saved = await download(page, "JSON");
  expect(JSON.parse(saved).status).toBe("interrupted");
  expect(JSON.parse(saved).assignment).toHaveLength(330);
  expect(poi(["verify", "-"], saved).status).toBe(0);
});

test("a new file ends the solve of the old one", async () => {
  const { page } = await open();
  await drop(page, "endless.csv", hardTable(330, 150));
  await startSolving(page, { machines: 150, epsilon: 1e-9 });
  await page.waitForSelector("#progress figure");
  await drop(page, "small.csv", "job,rate\na,1\nb,2\n");
  await page.getByText("small.csv: 2 jobs").waitFor();
  expect(await page.innerText("#outcome")).toBe("");
  await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
});

test("slots are respected, and the plan downloads as CSV and as a report", async () => {
  const { page } = await open();
  await drop(page, "slots.csv", "job,rate\na,9\nb,1\nc,1\nd,1\ne,1\nf,1\n");
  await startSolving(page, { machines: 2, slots: 3 });
  const [header, ...rows] = (await download(page, "CSV")).trim().split(/\r?\n/);
  expect(header).toBe("job,rate,machine");
  const loads = [0, 0];
  for (const [, rate, machine] of rows.map((row) => row.split(","))) loads[machine] += Number(rate);
  expect(loads.sort((a, b) => a - b)).toEqual([3, 11]);
  expect(await download(page, "report")).toContain(`>${await page.textContent(".verdict")}</h1>`);
});

test("dropping a saved plan verifies it, names a false claim, and refuses a broken file", async () => {
  const saved = poi(["solve", "-", "--machines", "4", "--json"], "22\n16\n9\n23\n11\n10\n14\n").stdout;
  const { page } = await open();
  await drop(page, "plan.json", saved);
  expect(await page.textContent(".badge")).toBe("Verified");

  await drop(page, "forged.json", JSON.stringify({ ...JSON.parse(saved), expectedMaxLoad: 30 }));
  expect(await page.textContent(".badge")).toBe("False claim");
  expect(await page.locator("tr:has(.false)").first().textContent()).toMatch(/30/);
  expect(await button(page, "Download JSON").isVisible()).toBe(false);
  await expectAccessible(page);

  await drop(page, "moved.json", JSON.stringify({ ...JSON.parse(saved), moves: [{ job: "ghost", from: 0, to: 1 }] }));
  expect(await page.textContent("tr:has(.false)")).toContain("ghost");

  await drop(page, "cut.json", saved.slice(0, saved.length / 2));
  await page.waitForSelector("#pick-error:not(:empty)");
  expect(await page.locator(".badge").count()).toBe(0);
});

plainTest("GLPK, which is under the GPL, is not in the built page", () => {
  const assets = readdirSync(path.join(APP, "dist/assets"));
  expect(assets.filter((name) => name.endsWith(".wasm"))).toEqual([expect.stringMatching(/^highs/)]);

  // Its build for Node names its C functions, and its build for browsers holds the solver as one long string.
  const glpk = path.join(APP, "../../packages/solver-adapters/node_modules/glpk.js/dist");
  const marks = [
    /glp_create_prob/.exec(readFileSync(path.join(glpk, "glpk.js"), "utf8"))[0],
    /[\w+/]{500}/.exec(readFileSync(path.join(glpk, "index.js"), "utf8"))[0],
  ];
  for (const name of assets) {
    const content = readFileSync(path.join(APP, "dist/assets", name));
    expect(marks.filter((mark) => content.includes(mark))).toEqual([]);
  }
});
