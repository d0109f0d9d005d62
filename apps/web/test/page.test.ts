import path from "node:path";
import { expect } from "vitest";
import { button, drop, expectAccessible, HOSTILE, SHARDS, startSolving, useBrowser, VIEWS } from "./browser.js";

const { test, open, poi, folder } = useBrowser("the page");

const previewOf = (page) => page.locator("#preview td").allTextContents();

/** Waits for an error that the control itself points to, in the same field. */
async function errorOf(page, id) {
  const error = await page.textContent(`.field:has(#${id}) .error:not(:empty)`);
  expect(await page.getAttribute(`#${id}`, "aria-describedby")).toContain(`${id}-error`);
  return error;
}

test.for(VIEWS)("the page is accessible %s: empty, with an error and with a plan", async ([, view]) => {
  const { page } = await open(view);
  await expectAccessible(page);
  await button(page, "Example: shards").click();
  await page.getByText("More ways to read the table").click();
  await startSolving(page, { machines: 0 });
  await errorOf(page, "machines");
  await expectAccessible(page);
  await startSolving(page, { machines: 8 });
  await page.waitForSelector(".verdict");
  expect(await page.locator("#result svg:visible").count()).toBeGreaterThanOrEqual(2);
  await expectAccessible(page);
});

test("the keyboard alone picks a file, solves it and saves the plan", async () => {
  const { page } = await open();
  async function tabTo(id) {
    for (let presses = 0; presses < 20; presses++) {
      await page.keyboard.press("Tab");
      if (await page.evaluate((wanted) => document.activeElement.id === wanted, id)) return;
    }
    throw new Error(`Tab does not reach #${id}`);
  }
  const choosing = page.waitForEvent("filechooser");
  await tabTo("pick");
  await page.keyboard.press("Enter");
  await (await choosing).setFiles(SHARDS);
  await page.waitForSelector("#preview");
  await tabTo("machines");
  await page.keyboard.type("5\n");
  expect(await page.textContent(".verdict")).toContain("of 5 machines");

  await page.keyboard.press("Tab");
  const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  expect(file.suggestedFilename()).toBe("plan.csv");
});

test("the columns that were read are shown, and can be corrected", async () => {
  const { page } = await open();
  await page.fill("#text", "tenant;zone;hits;disks\nacme;east;1,5;7\nbolt;west;2,5;9\n");
  await page.getByText("Pasted table: 2 jobs").waitFor();
  expect(await page.textContent("#rateColumn option:checked")).toBe("disks (detected)");
  await page.selectOption("#rateColumn", "hits");
  await page.selectOption("#jobColumn", "zone");
  await expect.poll(() => previewOf(page), { timeout: 60_000 }).toEqual(["east", "1.5", "west", "2.5"]);
  await startSolving(page, { machines: 1 });
  expect(await page.textContent("dd.value")).toBe("4");
});

test("a workbook and a legacy code page are read in the browser too", async () => {
  const table = "job,rate\nCafé de la Sécurité,12\nÉté à Genève,7\n";
  expect(poi(["solve", "-", "--machines", "2", "--output", "plan.xlsx"], table).status).toBe(0);
  const legacy = { name: "old.csv", mimeType: "text/csv", buffer: Buffer.from(table, "latin1") };
  const { page } = await open();
  for (const file of [path.join(folder, "plan.xlsx"), legacy]) {
    await page.setInputFiles("#file", file);
    await page.waitForSelector("#preview");
    expect(await previewOf(page)).toEqual(["Café de la Sécurité", "12", "Été à Genève", "7"]);
  }
});

test("a table pasted anywhere on the page is read", async () => {
  const { page } = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  await page.evaluate(() => navigator.clipboard.writeText("job\trate\nsearch\t12\n"));
  await page.keyboard.press("ControlOrMeta+V");
  await page.waitForSelector("#preview");
  expect(await previewOf(page)).toEqual(["search", "12"]);
});

test("each error stands beside its cause, and goes when that is mended", async () => {
  const { page } = await open();
  await button(page, "Solve").click();
  expect(await errorOf(page, "solve")).toContain("table of jobs");

  await page.fill("#text", "job,rate\na,1\nb,-2\n");
  expect(await errorOf(page, "text")).toMatch(/row 3.*negative/i);

  await drop(page, "gaps.csv", "job,rate\na,1\nb,N/A\nc,2\nd,3\n");
  expect(await errorOf(page, "skipMissing")).toMatch(/row 3/i);
  await page.check("#skipMissing");
  await page.getByText("gaps.csv: 3 jobs").waitFor();

  const good = { machines: 2, epsilon: 0.01, slots: 2 };
  for (const [id, value, advice] of [
    ["machines", "", "whole number"],
    ["machines", "1,000", "whole number"],
    ["machines", "1e8", "10,000,000"],
    ["epsilon", "1", "less than 1"],
    ["slots", "1", "at least 2"],
  ]) {
    await startSolving(page, { ...good, [id]: value });
    expect(await errorOf(page, id)).toContain(advice);
  }
  await startSolving(page, good);
  await page.waitForSelector(".verdict");
  expect(await page.locator(".error:not(:empty), [aria-invalid]").count()).toBe(0);

  await drop(page, "huge.csv", "job,rate\na,9e14\nb,9e14\n");
  await button(page, "Solve").click();
  expect(await page.textContent(".error:not(:empty)")).toMatch(/total/i);
});

test("names that look like markup show as text", async () => {
  const { page } = await open();
  await drop(page, HOSTILE, `${HOSTILE},rate\n${HOSTILE},90\nplain,80\n`);
  await startSolving(page, { machines: 2 });
  await page.waitForSelector(".verdict");
  for (const place of ["#summary", "#jobColumn", "#preview", ".facts", "#result svg.wide", ".jobs"]) {
    expect(await page.locator(place).first().textContent()).toContain(HOSTILE);
  }
  expect(await page.locator("img").count()).toBe(0);
});
