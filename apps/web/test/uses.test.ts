// Each kind of use, from its example to a download that the command accepts.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { APP, button, download, drop, expectAccessible, HOSTILE, useBrowser } from "./browser.js";

const { test, open, poi, folder } = useBrowser("the page's uses");

const HEAT_MAP = 'svg.wide[aria-label*="heat map"]';

const example = (file) => path.join(APP, "../../examples", file);
const textFile = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

async function runExample(name, view) {
  const { page } = await open(view);
  await page.getByText("More made-up examples").click();
  await button(page, name).click();
  await page.click("#solve");
  await page.waitForSelector(".verdict");
  return page;
}

async function expectVerified(page, ...args) {
  const saved = await download(page, "JSON");
  expect(poi(["verify", "-", ...args], saved).stdout).toMatch(/^Verified/);
  return JSON.parse(saved);
}

test("with a cluster and rules, the page and the command certify, and each verifies the other's plan", async () => {
  const page = await runExample("Zones and rules", { viewport: { width: 360, height: 740 } });
  expect(await page.textContent(".badge")).toBe("Certified");
  expect(await page.textContent(".finding")).toContain('spread "shard"');
  await expectAccessible(page);
  const problem = [example("replicas/replicas.csv"), "--cluster", example("replicas/nodes.csv")];
  problem.push("--spread", "shard", "--only", "needs", "--limit", "disk");
  await expectVerified(page, ...problem);

  const solved = poi(["solve", ...problem, "--json"]);
  expect(solved.status).toBe(0);
  await drop(page, "plan.json", solved.stdout);
  expect(await page.textContent(".badge")).toBe("Verified");
});

test("layers of experts get copies and a serving engine's file, and a saved plan gives the other engine's", async () => {
  const page = await runExample("Copies of experts", { colorScheme: "dark" });
  expect(await page.textContent(".verdict")).toMatch(/^Each of 4 plans is proved/);
  await expectAccessible(page);
  const layers = JSON.parse(await download(page, "expert-location.json")).physical_to_logical_map;
  expect(layers.map((slots) => [slots.length, new Set(slots).size])).toEqual(Array(4).fill([40, 32]));

  const saved = JSON.stringify(await expectVerified(page));
  await drop(page, "plan.json", saved);
  await page.selectOption("#format", "tensorrt-llm");
  expect(await download(page, "load-balancer.yaml")).toBe(
    poi(["verify", "-", "--format", "tensorrt-llm"], saved).stdout,
  );
});

test("a history is recognised, planned from, and needed to verify its plan", async () => {
  const hours = Array.from({ length: 96 }, (_, hour) => {
    const [day, night] = hour % 24 < 12 ? [9, 1] : [1, 9];
    return [new Date(3.6e6 * hour).toISOString(), day, night, day, night].join();
  });
  const history = ["time,a,b,c,d", ...hours].join("\n");
  const { page } = await open({ colorScheme: "dark" });
  await drop(page, "hours.csv", history);
  await page.getByText("a history of 4 jobs over 96 windows").waitFor();
  await page.fill("#machines", "2");
  await page.click("#solve");
  expect(await page.textContent(".verdict")).toContain("averages a load of 10 over the history");
  // Every machine carries 10 in every hour, so a heat map would show nothing.
  expect(await page.locator(HEAT_MAP).count()).toBe(0);
  await expectAccessible(page);

  writeFileSync(path.join(folder, "hours.csv"), history);
  await drop(page, "plan.json", JSON.stringify(await expectVerified(page, "--history", "hours.csv")));
  expect(await page.textContent(".badge")).toBe("Not fully checked");
  await page.setInputFiles("#history-file", textFile("hours.csv", history));
  await page.waitForSelector(".badge.verified");
});

test("the example of a history draws each machine over time", async () => {
  const page = await runExample("A history");
  expect(await page.isVisible(HEAT_MAP)).toBe(true);
});

test("tests are split by file, with no noise", async () => {
  const page = await runExample("Splitting tests");
  const problem = [example("junit.xml"), "--job-column", "file"];
  expect(await expectVerified(page, ...problem)).toMatchObject({ objective: "deterministic", machines: 4 });
});

test.for([
  ["Kafka", "reassignment.json", "kafka"],
  ["Elasticsearch", "reroute.json", "elasticsearch"],
])("%s is rebalanced from its own listing, to the file that the command writes", async ([name, file, format]) => {
  const page = await runExample(name);
  expect(await page.textContent(".verdict")).toMatch(/^After \d+ moves.*proved/);
  const command = poi(["verify", "-", "--format", format], await download(page, "JSON"));
  expect([command.status, command.stdout]).toEqual([0, await download(page, file)]);
});

test("Kafka's description asks for its rates, and is then set to write Kafka's file", async () => {
  const { page } = await open();
  await page.setInputFiles("#file", example("kafka/topics.txt"));
  expect(await page.textContent("#rates-error")).toContain("has no rates");
  await page.setInputFiles("#rates-file", example("kafka/rates.json"));
  await expect.poll(() => page.inputValue("#format"), { timeout: 60_000 }).toBe("kafka");
});

test("controls appear as the table calls for them, and each error stands by its own", async () => {
  const { page } = await open();
  const offered = () => Promise.all(["#cluster", "#add-rule", "#drain"].map((id) => page.isVisible(id)));
  expect(await offered()).toEqual([false, false, false]);
  await drop(page, "plain.csv", "job,rate\na,1\n");
  await page.waitForSelector("#preview");
  expect(await offered()).toEqual([true, false, false]);
  await drop(page, "now.csv", `job,rate,node,pair\na,5,${HOSTILE},x\nb,4,${HOSTILE},x\nc,1,old,\n`);
  await page.getByText("now.csv: 3 jobs").waitFor();
  expect(await offered()).toEqual([true, true, true]);

  async function errorBy(selector) {
    await page.click("#solve");
    return page.textContent(`.field:has(${selector}) .error:not(:empty)`);
  }
  await page.setInputFiles("#cluster-file", textFile("nodes.csv", "node,capacity\nnew,0\n"));
  expect(await errorBy("#cluster")).toMatch(/row 2.*capacity/i);
  await page.setInputFiles("#cluster-file", textFile("nodes.csv", `node,zone\n${HOSTILE},${HOSTILE}\nnew,z\n`));
  await page.fill("#drain", "older");
  expect(await errorBy("#drain")).toContain('"older"');

  await page.fill("#drain", "old");
  await button(page, "Add a rule").click();
  await page.selectOption('[name="kind"]', "only");
  await page.selectOption('[name="column"]', "pair");
  await page.click("#solve");
  expect(await page.textContent(".error:not(:empty)")).toContain('"x"');
  await page.selectOption('[name="kind"]', "apart");
  await button(page, "Rebalance").click();
  expect(await page.textContent(".verdict")).toMatch(/^After 2 moves/);
  expect(await page.locator("img").count()).toBe(0);
  expect(await download(page, "xlsx")).toMatch(/^PK/);
});
