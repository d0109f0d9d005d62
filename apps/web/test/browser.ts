// Serves the built page on a loopback port, and drives it with the system's Chromium.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";

export const APP = fileURLToPath(new URL("..", import.meta.url));
export const SHARDS = path.join(APP, "../../examples/shards.csv");
export const HOSTILE = "<img src=x onerror=alert(1)>";
export const VIEWS = [
  ["in light", { colorScheme: "light" }],
  ["in dark", { colorScheme: "dark" }],
  ["at phone width", { viewport: { width: 360, height: 740 } }],
];

const PATIENCE_MILLISECONDS = 100_000;

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) => names.map((n) => path.join(folder, n)));
  return (process.env.POI_CHROMIUM ? [process.env.POI_CHROMIUM] : onPath).find((file) => existsSync(file));
}

/** Call once in a test file. Every page that it opens must end with no error, dialog or request to elsewhere. */
export function useBrowser(subject) {
  const executablePath = findChromium();
  const missing = "Chromium was not found. Install it, or set POI_CHROMIUM to its path.";
  if (!executablePath) {
    if (process.env.POI_REQUIRE_BROWSER === "1") throw new Error(missing);
    process.stderr.write(`SKIPPED: the browser tests of ${subject}. ${missing}\n`);
    return { test: test.skip };
  }

  const folder = mkdtempSync(path.join(tmpdir(), "poi-web-"));
  const faults = [];
  let browser, server;
  beforeAll(async () => {
    server = await preview({ root: APP, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
    browser = await chromium.launch({ executablePath });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true });
  });

  /** Opens the page, or else `url`. `requests` collects what it and its workers ask for. */
  async function open(view = {}, url = server.resolvedUrls.local[0]) {
    const context = await browser.newContext(view);
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const requests = [];
    context.on("request", (request) => {
      const address = request.url();
      requests.push(address);
      const ownFile = address.startsWith(url) && existsSync(path.join(APP, "dist", address.slice(url.length)));
      if (!ownFile || request.method() !== "GET") faults.push(`${request.method()} ${address}`);
    });
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.on("dialog", (dialog) => {
      faults.push(`dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await page.goto(url);
    return { page, requests };
  }

  function poi(args, input) {
    const command = path.join(APP, "../../packages/cli/dist/poi.js");
    return spawnSync(process.execPath, [command, ...args], { input, cwd: folder, encoding: "utf8" });
  }
  return { test, open, poi, folder };
}

export const button = (page, name) => page.getByRole("button", { name });

export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent(".drop", "drop", { dataTransfer });
}

export async function startSolving(page, settings) {
  for (const [id, value] of Object.entries(settings)) await page.fill(`#${id}`, String(value));
  await button(page, "Solve").click();
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, `Download ${name}`).click()]);
  return readFileSync(await file.path(), "utf8");
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate("axe.run()");
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`)).toEqual([]);
  expect(passes.map(({ id }) => id)).toContain("color-contrast");
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}
