import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadBackend, openLp, writeLpFile } from "@poi/solver-adapters";
import { loadHighs } from "@poi/solver-adapters/highs";
import fc from "fast-check";
import instantiateHighs from "highs";
import { describe, expect, onTestFinished, test } from "vitest";

const PACKAGE = fileURLToPath(new URL("..", import.meta.url));
const ROWS = 4;
const small = fc.integer({ min: -3, max: 3 });
const ends = fc.tuple(small, fc.nat(4)).map(([lower, width]) => ({ lower, upper: lower + width }));
const rows = fc.array(
  fc.tuple(ends, fc.constantFrom({}, { lower: -Infinity }, { upper: Infinity })).map(([a, b]) => ({ ...a, ...b })),
  { minLength: ROWS, maxLength: ROWS },
);
const columns = fc.array(
  fc
    .tuple(small, fc.array(small, { minLength: ROWS, maxLength: ROWS }), fc.nat(2), fc.nat(3))
    .map(([cost, values, below, upper]) => ({ cost, rows: [...values.keys()], values, lower: 0 - below, upper })),
  { minLength: 1, maxLength: 5 },
);
const models = fc.record({ rows, columns });
const inIntegers = (model) => ({ ...model, columns: model.columns.map((column) => ({ ...column, integer: true })) });
const ONE = { rows: [{ lower: 1, upper: 1 }], columns: [{ cost: 2, rows: [0], values: [1] }] };

function bruteForce({ rows, columns: [column, ...rest] }, activity = rows.map(() => 0)) {
  if (!column) return rows.every(({ lower, upper }, i) => activity[i] >= lower && activity[i] <= upper) ? 0 : Infinity;
  let least = Infinity;
  for (let x = column.lower; x <= column.upper; x++) {
    const next = activity.map((value, i) => value + x * column.values[i]);
    least = Math.min(least, x * column.cost + bruteForce({ rows, columns: rest }, next));
  }
  return least;
}

/** The Lagrangian bound, which meets the optimum exactly when the duals are right. */
function dualBound({ rows, columns }, duals) {
  const least = (slope, { lower, upper }) => (Math.abs(slope) < 1e-7 ? 0 : slope * (slope > 0 ? lower : upper));
  const reducedCost = ({ cost, values }) => values.reduce((sum, value, i) => sum - value * duals[i], cost);
  const terms = [...rows.map((row, i) => least(duals[i], row)), ...columns.map((c) => least(reducedCost(c), c))];
  return terms.reduce((a, b) => a + b);
}

describe.each(["highs", "glpk", "jslp"] as const)("%s", (name) => {
  test("agrees with brute force on random ILPs", async () => {
    const backend = await loadBackend(name);
    await fc.assert(
      fc.asyncProperty(models, async (model) => {
        const result = await backend.solve(inIntegers(model));
        const least = bruteForce(model);
        expect(result.status).toBe(least === Infinity ? "infeasible" : "optimal");
        if (result.status === "optimal") expect(result.point.objective).toBeCloseTo(least, 9);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test("gives duals that prove each optimum of a changing LP", async () => {
    const backend = await loadBackend(name);
    await fc.assert(
      fc.asyncProperty(models, columns, rows, async (first, added, replaced) => {
        const session = openLp(backend, first);
        const check = async (model) => {
          const result = await session.solve();
          if (result.status === "optimal") {
            expect(dualBound(model, result.point.duals)).toBeCloseTo(result.point.objective, 5);
          } else {
            expect([result.status, bruteForce(model)]).toEqual(["infeasible", Infinity]);
          }
        };
        await check(first);
        const all = [...first.columns, ...added.slice(0, 2)];
        session.addColumns(added.slice(0, 2));
        await check({ rows: first.rows, columns: all });
        session.setRows(replaced);
        session.setCosts(all.map(({ cost }) => 1 - cost));
        await check({ rows: replaced, columns: all.map((column) => ({ ...column, cost: 1 - column.cost })) });
        session.dispose();
      }),
      { seed: 2, numRuns: 100 },
    );
  });

  test("grows a session from no columns", async () => {
    const session = openLp(await loadBackend(name), { ...ONE, columns: [] });
    expect(await session.solve()).toEqual({ status: "infeasible" });
    session.addColumns(ONE.columns);
    expect(await session.solve({ timeLimitSeconds: 0 })).toEqual({ status: "stopped", limit: "time" });
    expect(await session.solve()).toMatchObject({ point: { objective: 2, duals: Float64Array.of(2) } });
    expect(() => session.setCosts([1, 2])).toThrow("Expected 1 costs");
    expect(() => session.addColumns(inIntegers(ONE).columns)).toThrow("no integer columns");
    session.dispose();
  });

  test("keeps a feasible start when it has no time", async () => {
    const result = await (await loadBackend(name)).solve(inIntegers(ONE), { timeLimitSeconds: 0, start: [1] });
    expect(result).toMatchObject({ status: "stopped", incumbent: { objective: 2 } });
  });

  test.each([
    [{ cost: NaN }, /cost NaN/],
    [{ rows: [1] }, /names row 1/],
    [{ rows: [0, 0], values: [1, 1] }, /twice/],
    [{ values: [] }, /1 rows but 0 values/],
    [{ values: [Infinity] }, /coefficient Infinity/],
    [{ upper: NaN }, /ends/],
  ])("refuses a column with %o", async (change, message) => {
    const backend = await loadBackend(name);
    await expect(backend.solve({ ...ONE, columns: [{ ...ONE.columns[0], ...change }] })).rejects.toThrow(message);
  });
});

test("an LP file, read back by HiGHS, has the model's optimum", async () => {
  const highs = await instantiateHighs();
  await fc.assert(
    fc.asyncProperty(models, async (model) => {
      const { Status, ObjectiveValue } = highs.solve(await writeLpFile(inIntegers(model)));
      const least = bruteForce(model);
      expect(Status).toBe(least === Infinity ? "Infeasible" : "Optimal");
      if (least < Infinity) expect(ObjectiveValue).toBeCloseTo(least, 6);
    }),
    { seed: 3 },
  );
  const wide = Array.from({ length: 500 }, (_, j) => ({ ...ONE.columns[0], cost: -j / 7, integer: true }));
  const text = await writeLpFile({ ...ONE, columns: wide });
  expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThan(255);
  expect(highs.solve(text).ObjectiveValue).toBeCloseTo(-499 / 7, 9);
});

describe("loading", () => {
  function scratchFolder() {
    const folder = mkdtempSync(join(tmpdir(), "poi-backends-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return folder;
  }

  test("names the choices for an unknown backend", async () => {
    await expect(loadBackend("toString")).rejects.toThrow("choose highs, glpk, jslp");
  });

  test("HiGHS takes its WebAssembly from the place given", async () => {
    const wasmUrl = join(scratchFolder(), "moved.wasm");
    await expect(loadHighs({ wasmUrl })).rejects.toThrow("moved.wasm");
    writeFileSync(wasmUrl, readFileSync(join(PACKAGE, "node_modules/highs/build/highs.wasm")));
    expect(await (await loadHighs({ wasmUrl })).solve(ONE)).toMatchObject({ status: "optimal" });
  });

  /** Runs a script beside a copy of the package that has only these dependencies. */
  function runWith(dependencies, script) {
    const folder = scratchFolder();
    cpSync(join(PACKAGE, "dist"), join(folder, "dist"), { recursive: true });
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    mkdirSync(join(folder, "node_modules"));
    for (const name of dependencies) {
      symlinkSync(realpathSync(join(PACKAGE, "node_modules", name)), join(folder, "node_modules", name));
    }
    writeFileSync(join(folder, "run.js"), `import { loadBackend, openLp } from "./dist/index.js"; ${script}`);
    return execFileSync(process.execPath, ["run.js"], { cwd: folder, encoding: "utf8" });
  }

  test("HiGHS needs no other dependency", () => {
    const script = `console.log((await openLp(await loadBackend("highs"), ${JSON.stringify(ONE)}).solve()).status)`;
    expect(runWith(["highs"], script)).toBe("optimal\n");
  });

  test("a missing GLPK says how to install it", () => {
    const script = `await loadBackend("glpk").catch((error) => console.log(error.message))`;
    expect(runWith(["lp-model"], script)).toContain("npm install glpk.js");
  });
});
