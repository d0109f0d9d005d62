import { assignJobs, enumerateConfigurations, programLpFile, solveProgram, TooManyConfigurations } from "@poi/configip";
import { configurationMatrix } from "@poi/configip/matrix";
import { loadBackend } from "@poi/solver-adapters";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";

const problems = fc.record({
  types: fc.array(fc.record({ size: fc.integer({ min: 1, max: 20 }), count: fc.nat(2) }), { maxLength: 5 }),
  machines: fc.integer({ min: 1, max: 3 }),
  maxLoad: fc.integer({ min: 15, max: 80 }),
});

const COSTS = {
  squares: (load) => load ** 2,
  concave: Math.sqrt,
  "of both signs": (load) => Math.sin(load),
  tiny: (load) => 1e-14 * load ** 3,
  "from 1e-40 to 1e64": (load) => 1e-40 * Math.exp(3 * load),
  "with forbidden loads": (load) => (load % 3 === 1 ? Infinity : 0),
};

const jobsOf = (types) => types.flatMap(({ size, count }) => new Array(count).fill(size));
const sum = (values) => values.reduce((a, b) => a + b, 0);

function bruteForce({ types, machines, maxLoad }, cost) {
  const place = ([job, ...rest], loads) => {
    if (job === undefined) return sum(loads.map((load) => (load > maxLoad ? Infinity : cost(load))));
    return Math.min(
      ...loads.map((load, j) => (loads.indexOf(load) < j ? Infinity : place(rest, loads.with(j, load + job)))),
    );
  };
  return place(jobsOf(types), new Array(machines).fill(0));
}

const SMALL = {
  types: [
    { size: 3, count: 1 },
    { size: 2, count: 2 },
  ],
  machines: 2,
  maxLoad: 5,
};

describe.each(["highs", "glpk", "jslp"] as const)("%s agrees with brute force", (backend) => {
  test.each(Object.entries(COSTS))("for costs %s", async (_, cost) => {
    await fc.assert(
      fc.asyncProperty(problems, async (problem) => {
        const program = enumerateConfigurations(problem);
        const result = await solveProgram(program, cost, { backend });
        const least = bruteForce(problem, cost);
        expect(result.status).toBe(least === Infinity ? "infeasible" : "optimal");
        if (result.status !== "optimal") return;
        const loads = new Array(problem.machines).fill(0);
        const assignment = assignJobs(program, result.schedule);
        jobsOf(problem.types).forEach((size, job) => (loads[assignment[job]] += size));
        for (const value of [result.schedule.cost, sum(loads.map(cost))]) {
          expect(Math.abs(value - least)).toBeLessThanOrEqual(1e-6 * Math.abs(least));
        }
      }),
      { seed: 19, numRuns: 50 },
    );
  });
});

describe("enumeration", () => {
  test("lists each configuration that the counts and the load allow, once", () => {
    fc.assert(
      fc.property(problems, (problem) => {
        const { types, maxLoad } = problem;
        const expected = types
          .reduce((all, { count }) => all.flatMap((c) => [...Array(count + 1).keys()].map((k) => [...c, k])), [[]])
          .filter((counts) => sum(counts.map((k, type) => k * types[type].size)) <= maxLoad);
        const listed = enumerateConfigurations(problem).configurations.map((configuration) =>
          types.map((_, type) => configuration.counts[configuration.types.indexOf(type)] ?? 0),
        );
        expect(listed.sort()).toEqual(expected.sort());
      }),
      { seed: 19 },
    );
  });

  test("stops at four times the mean load by default", () => {
    const { configurations } = enumerateConfigurations({ types: [{ size: 0.1, count: 30 }], machines: 10 });
    expect(configurations.at(-1).counts).toEqual([12]);
  });

  test("refuses at the stated number", () => {
    expect(enumerateConfigurations({ ...SMALL, maxConfigurations: 5 }).configurations).toHaveLength(5);
    expect(() => enumerateConfigurations({ ...SMALL, maxConfigurations: 4 })).toThrow(TooManyConfigurations);
    const many = Array.from({ length: 100_000 }, (_, k) => ({ size: 1 + k, count: 1 }));
    expect(() => enumerateConfigurations({ types: many, machines: 2 })).toThrow("more than 50000 configurations");
    expect(() => enumerateConfigurations({ types: [{ size: 0, count: 1e15 }], machines: 2 })).toThrow("more than");
  });

  test.each([
    [{ machines: 0 }, /machines/],
    [{ maxLoad: NaN }, /maxLoad/],
    [{ types: [{ size: -1, count: 1 }] }, /size -1/],
    [{ types: [{ size: 1, count: 0.5 }] }, /count 0.5/],
  ])("refuses %j", (change, message) => {
    expect(() => enumerateConfigurations({ ...SMALL, ...change })).toThrow(message);
  });
});

describe("a program", () => {
  const program = enumerateConfigurations(SMALL);

  test("does not believe a backend's wrong point", async () => {
    const answering = async (answer) => ({ ...(await loadBackend("jslp")), solve: async () => answer });
    for (const values of [[2, 0, 0, 0, 0], [0.5, 0, 0.5, 0.5, 0.5], [1, -1, 1, 1, 0], [NaN, 1, 1, 0, 0], [1]]) {
      const point = { values: Float64Array.from(values), objective: 0 };
      const optimal = await answering({ status: "optimal", point });
      expect(await solveProgram(program, COSTS.squares, { backend: optimal })).toMatchObject({ status: "failed" });
      const stopped = await answering({ status: "stopped", limit: "time", incumbent: point });
      expect(await solveProgram(program, COSTS.squares, { backend: stopped })).toEqual({ status: "stopped" });
    }
  });

  test("stops, and is not infeasible, when it has no time", async () => {
    expect(await solveProgram(program, COSTS.squares, { timeLimitSeconds: 0 })).toEqual({ status: "stopped" });
  });

  test("refuses a cost that is not a number", async () => {
    await expect(solveProgram(program, () => NaN)).rejects.toThrow("cost of the load 0 is NaN");
  });

  test("has a matrix that takes sizes to loads", () => {
    const loads = Matrix.rowVector([3, 2]).mmul(configurationMatrix(program)).to1DArray();
    expect(loads).toEqual([0, 2, 5, 4, 3]);
    expect(loads).toEqual(program.configurations.map(({ load }) => load));
  });

  test("has an LP file", async () => {
    expect((await programLpFile(program, COSTS.squares)).split("\n").map((line) => line.trim())).toEqual([
      "Minimize",
      "obj: 4 x1 + 25 x2 + 16 x3 + 9 x4",
      "Subject To",
      "c1: 1 x2 + 1 x4 = 1",
      "c2: 1 x1 + 1 x2 + 2 x3 = 2",
      "c3: 1 x0 + 1 x1 + 1 x2 + 1 x3 + 1 x4 = 2",
      "Bounds",
      "General",
      "x0 x1 x2 x3 x4",
      "End",
      "",
    ]);
  });
});
