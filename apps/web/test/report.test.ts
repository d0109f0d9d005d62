import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { expectAccessible, HOSTILE, SHARDS, useBrowser, VIEWS } from "./browser.js";

const { test, open, poi, folder } = useBrowser("the report");

function openReport(view, args, input) {
  expect(poi([...args, "--report", "plan.html"], input).status).toBe(0);
  return open(view, pathToFileURL(path.join(folder, "plan.html")).href);
}

test.for(VIEWS)("the report is accessible %s, and loads nothing", async ([, view]) => {
  const { page, requests } = await openReport(view, ["solve", SHARDS, "--machines", "8"]);
  expect(await page.locator("svg:visible").count()).toBeGreaterThanOrEqual(2);
  await expectAccessible(page);
  expect(requests).toHaveLength(1);
});

test("names that look like markup show as text", async () => {
  const table = `job,rate,machine\n${HOSTILE},90,${HOSTILE}\nplain,80,other\n`;
  const { page } = await openReport({}, ["evaluate", "-"], table);
  expect(
    await page
      .locator("tr", { has: page.locator(".jobs") })
      .first()
      .innerText(),
  ).toMatch(/^<img.*>\s+90\s+<img.*> 90/);
  expect(await page.locator("svg.wide text").allTextContents()).toContain(HOSTILE);
  expect(await page.locator("img").count()).toBe(0);
});

test("on paper the report is dark on white, and nothing passes the margin", async () => {
  const a4TextArea = { width: 672, height: 1000 };
  const view = { colorScheme: "dark", viewport: a4TextArea };
  const { page } = await openReport(view, ["size", SHARDS, "--capacity", "5000", "--risk", "0.001"]);
  await page.emulateMedia({ media: "print" });
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(255, 255, 255)");
  await expectAccessible(page);
  const rights = await page.$$eval("table, svg", (all) => all.map((element) => element.getBoundingClientRect().right));
  expect(Math.max(...rights)).toBeLessThanOrEqual(a4TextArea.width);
});
