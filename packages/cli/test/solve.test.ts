import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, csvOf, file, folder, poi, start, unevenRates } from "./helpers.js";

const jobs = file("jobs.csv", csvOf([22, 16, 9, 23, 11, 10, 14]));
const many = file("many.csv", csvOf(unevenRates(20_000)));
/** No proof of this gap is in reach, so the solve goes on until it is stopped. */
const ENDLESS = `solve ${file("hard.csv", csvOf(unevenRates(250)))} --machines 100 --epsilon 1e-9`;
const contentsOf = (name: string) => readFileSync(join(folder, name), "utf8");
const sorted = (loads: number[]) => loads.toSorted((a, b) => b - a);

describe("the plan", () => {
  test("has the least expected maximum, and its jobs in input order", () => {
    const { status, stdout, stderr } = poi(`solve ${jobs} --machines 4 --epsilon 1e-6 --json`);
    const plan = JSON.parse(stdout);
    expect([status, stderr]).toEqual([0, ""]);
    expect(plan).toMatchObject({
      formatVersion: 1,
      status: "certified",
      objective: "poisson",
      epsilon: 1e-6,
      machines: 4,
    });
    expect(plan.expectedMaxLoad).toBeCloseTo(32.88761, 5);
    expect(sorted(plan.loads)).toEqual([31, 26, 25, 23]);
    expect(plan.assignment.map(({ job, rate }) => `${job},${rate}`)).toEqual(
      contentsOf(jobs).trim().split("\n").slice(1),
    );
  });

  test("has the least makespan with --deterministic", () => {
    expect(JSON.parse(poi(`solve ${jobs} --machines 4 --deterministic --json`).stdout).expectedMaxLoad).toBe(30);
  });

  test("keeps to --slots, with rates multiplied by --scale", () => {
    const { stdout } = poi("solve - --machines 2 --slots 3 --scale 10 --json", { input: "9 1 1 1 1 1" });
    expect(sorted(JSON.parse(stdout).loads)).toEqual([110, 30]);
  });

  test("takes its machines from a p_cmax file", () => {
    expect(JSON.parse(poi("solve - --json", { input: "p p_cmax 3 2\n5 4 1 0" }).stdout).loads).toEqual([5, 5]);
  });

  test("is the same for any order of the rows, equal rates included", () => {
    const rows = unevenRates(60).map((rate, job) => `j${job},${Math.round(rate / 5) / 10}`);
    const [first, second] = [rows, rows.toReversed()].map((order) => {
      const plan = JSON.parse(poi("solve - --machines 7 --json", { input: order.join("\n") }).stdout);
      return { ...plan, assignment: plan.assignment.toSorted((a, b) => a.job.localeCompare(b.job)) };
    });
    expect(second).toEqual(first);
  });
});

describe("the summary", () => {
  test("gives the verdict, the figures and a bar for each machine", () => {
    const { stdout } = poi(`solve ${jobs} --machines 4`);
    expect(stdout).toMatch(/^7 jobs on 4 machines\nCertified/);
    for (const label of [
      "Expected maximum load +32.8876",
      "Lower bound",
      "Gap",
      "99th percentile +45",
      "LPT would give",
    ]) {
      expect(stdout).toMatch(new RegExp(label));
    }
    expect(stdout.match(/█+/g)).toHaveLength(4);
  });

  test("abridges many machines to the heaviest and the lightest", () => {
    const { stdout } = poi("solve - --machines 30", {
      input: csvOf(Array.from({ length: 30 }, (_, job) => ((7 * job) % 30) + 1)),
    });
    expect([...stdout.matchAll(/(\d+) {2}█/g)].map(([, load]) => Number(load))).toEqual([
      30, 29, 28, 27, 26, 5, 4, 3, 2, 1,
    ]);
    expect(stdout).toContain("20 machines in between");
  });

  test("says on standard error what was taken and left out", () => {
    const { stderr, status } = poi("solve - --machines 2 --skip-missing", { input: "cluster,kqps\na,1\nb,N/A\nc,2" });
    expect([status, stderr]).toEqual([
      0,
      'Took rates from column "kqps" and names from "cluster".\nLeft out 1 row with no rate (row 3).\n',
    ]);
  });

  test("has colour only when it is wanted", () => {
    const coloured = (env: object) => poi(`solve ${jobs} --machines 4`, { env }).stdout.includes("\x1b[");
    expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured)).toEqual([false, true, false]);
  });
});

describe("ending early", () => {
  test("at the time limit, the plan is still written and nothing is drawn on a pipe", () => {
    const { status, stdout, stderr } = poi(`${ENDLESS} --time-limit 0.5 --output limit.json`);
    expect([status, stderr]).toEqual([3, ""]);
    expect(stdout).toContain("Not certified. The time ran out");
    expect(JSON.parse(contentsOf("limit.json")).status).toBe("time-limit");
  });

  test.skipIf(process.platform === "win32")(
    "a terminal sees the gap live, and Ctrl-C writes the best plan",
    async () => {
      const { child, ended } = start(`${ENDLESS} --time-limit none --output stopped.json`, { terminal: true });
      await once(child.stderr, "data");
      child.kill("SIGINT");
      const { status, stderr } = await ended;
      expect(stderr).toMatch(/\d s {2}gap [\d.]+%/);
      expect(stderr).not.toMatch(/\((?!Ctrl-C keeps it\))/);
      expect([status, JSON.parse(contentsOf("stopped.json")).status]).toEqual([3, "interrupted"]);
      expect(poi("verify stopped.json hard.csv").status).toBe(0);
    },
  );

  test("a reader that closes the pipe is no failure", async () => {
    const { child, ended } = start(`solve ${many} --machines 4 --json`);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  });
});

describe.skipIf(process.platform === "win32")("--output", () => {
  test("replaces the file that a link points to, and keeps its permissions", () => {
    chmodSync(join(folder, file("target.csv", "old")), 0o600);
    symlinkSync("target.csv", join(folder, "link.csv"));
    poi("solve - --machines 1 --output link.csv", { input: "job,rate\n=1+1,2" });
    expect(contentsOf("target.csv")).toBe("job,rate,machine\n'=1+1,2,0\n");
    expect([
      lstatSync(join(folder, "link.csv")).isSymbolicLink(),
      statSync(join(folder, "target.csv")).mode & 0o777,
    ]).toEqual([true, 0o600]);
  });

  const shell = (script: string) =>
    spawnSync("sh", ["-c", script, "sh", process.execPath, BIN, "solve", jobs, "-m", "4"], {
      cwd: folder,
      encoding: "utf8",
    });

  test("follows a link to a file that does not exist yet", () => {
    symlinkSync("absent.csv", join(folder, "dangling.csv"));
    poi(`solve ${jobs} -m 4 -o dangling.csv`);
    expect(lstatSync(join(folder, "dangling.csv")).isSymbolicLink()).toBe(true);
    expect(contentsOf("absent.csv")).toMatch(/^job,rate,machine/);
  });

  test.skipIf(process.getuid?.() !== 0)("keeps the file's owner", () => {
    chownSync(join(folder, file("owned.csv", "old")), 1234, 5678);
    poi(`solve ${jobs} -m 4 -o owned.csv`);
    expect(statSync(join(folder, "owned.csv"))).toMatchObject({ uid: 1234, gid: 5678 });
    expect(contentsOf("owned.csv")).toMatch(/^job,rate,machine/);
  });

  test("writes into a file that a rename would part from its other name", () => {
    linkSync(join(folder, file("first.csv", "old".repeat(99))), join(folder, "second.csv"));
    poi("solve - -m 1 -o first.csv", { input: "job,rate\na,2" });
    expect(contentsOf("second.csv")).toBe("job,rate,machine\na,2,0\n");
  });

  test("a report can go down a pipe, alone", () => {
    const { stdout, stderr } = shell('"$@" --report /dev/stdout | cat');
    expect(stdout).toMatch(/^<!doctype html>[^]*<\/html>\s*$/i);
    expect(stderr).toContain("Certified");
  });

  test.each(["/dev/stdout >>", "/dev/fd/9 9>>"])("a report to %s a log is added to it", (redirect) => {
    file("run.log", "earlier\n");
    expect(shell(`"$@" --report ${redirect} run.log`).status).toBe(0);
    expect(contentsOf("run.log")).toMatch(/^earlier\n<!doctype html>/i);
  });

  test("leaves the old file whole, and nothing else, when the write fails", () => {
    mkdirSync(join(folder, "full"));
    file("full/plan.csv", "old");
    const command = [
      "-c",
      'ulimit -f 8; exec "$@"',
      "sh",
      process.execPath,
      BIN,
      ...`solve ${many} -m 4 -o full/plan.csv`.split(" "),
    ];
    const { status, stderr } = spawnSync("sh", command, { cwd: folder, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^poi: cannot write full\/plan.csv: .*\n$/)]);
    expect([contentsOf("full/plan.csv"), readdirSync(join(folder, "full"))]).toEqual(["old", ["plan.csv"]]);
  });
});
