import { ColumnGenerator, enumerateConfigurations, solveProgram } from "@poi/configip";
import { loadBackend } from "@poi/solver-adapters";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const squared = (load) => load ** 2;

const problems = fc
  .tuple(
    fc.uniqueArray(fc.integer({ min: 1, max: 15 }), { minLength: 1, maxLength: 4 }),
    fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 4, maxLength: 4 }),
    fc.integer({ min: 1, max: 4 }),
  )
  .map(([sizes, counts, machines]) => {
    const volume = sum(sizes.map((size, k) => size * counts[k]));
    return { sizes, counts: counts.slice(0, sizes.length), machines, volume };
  });

/** Every multiset of classes that the counts and the slots allow. */
function allFillings({ counts, slots = Infinity }) {
  const withUpTo = (filling, k) =>
    Array.from({ length: counts[k] + 1 }, (_, n) => [...filling, ...new Array(n).fill(k)]);
  const all = counts.reduce((fillings, _, k) => fillings.flatMap((filling) => withUpTo(filling, k)), [[]]);
  return all.filter((filling) => filling.length <= slots);
}

const sizeOf = ({ sizes }, classes) => sum(classes.map((k) => sizes[k]));
const jobsOf = ({ counts }) => counts.flatMap((count, k) => new Array(count).fill(k));
const optionsFor = ({ volume }) => ({
  costs: Float64Array.from({ length: volume + 1 }, (_, s) => squared(s)),
  tolerance: 1e-6,
});

/** The LP with every filling listed, at its own level. */
async function wholeLpOptimum(problem) {
  const { counts, machines } = problem;
  const rows = [...counts, machines].map((count) => ({ lower: count, upper: count }));
  const columns = allFillings(problem).map((classes) => ({
    cost: squared(sizeOf(problem, classes)),
    rows: [...rows.keys()],
    values: [...counts.map((_, k) => classes.filter((each) => each === k).length), 1],
  }));
  return (await (await loadBackend("highs")).solve({ rows, columns })).point.objective;
}

/** The least cost of a whole solution, by trying them all. */
function wholeOptimum(problem) {
  const { sizes, machines, slots = Infinity } = problem;
  const least = ([k, ...rest], held) => {
    if (k === undefined) return sum(held.map((own) => squared(sum(own))));
    const open = [...held.keys()].filter((j) => held[j].length < slots && (j === 0 || held[j - 1].length > 0));
    return Math.min(...open.map((j) => least(rest, held.with(j, [...held[j], sizes[k]]))));
  };
  return least(jobsOf(problem), new Array(machines).fill([]));
}

describe.each(["highs", "glpk", "jslp"])("on %s", (name) => {
  const check = async (seed, instances, claim) => {
    const backend = await loadBackend(name);
    const property = fc.asyncProperty(instances, async (problem) => {
      const generator = new ColumnGenerator(backend, problem);
      await claim(generator, problem).finally(() => generator.dispose());
    });
    await fc.assert(property, { seed, numRuns: 25 });
  };
  const slotted = problems.map((problem) => ({ ...problem, slots: Math.ceil(sum(problem.counts) / problem.machines) }));

  test("generation reaches the optimum of the LP that lists every filling", async () => {
    await check(1, fc.oneof(problems, slotted), async (generator, problem) => {
      const { objective, bound } = await generator.relax(optionsFor(problem));
      const optimum = await wholeLpOptimum(problem);
      expect(objective).toBeCloseTo(optimum, 3);
      expect(bound).toBeCloseTo(optimum, 3);
    });
  });

  test.each([undefined, 3])("odd sets lift the LP to the best whole solution, with slots %s", async (slots) => {
    const sizes = [15, 20, 26, 27, 37, 39, 40, 52, 56, 63];
    const problem = { sizes, counts: sizes.map(() => 1), machines: 4, volume: sum(sizes), slots };
    const [options, optimum] = [optionsFor(problem), wholeOptimum(problem)];
    const generator = new ColumnGenerator(await loadBackend(name), problem);
    let relaxation = await generator.relax(options);
    expect(relaxation.objective).toBeLessThan(optimum - 1);
    while (generator.tighten(relaxation)) relaxation = await generator.relax(options);
    expect(relaxation.objective).toBeCloseTo(optimum, 2);
    expect(relaxation.bound).toBeCloseTo(optimum, 2);
    const placed = await generator.dive(options);
    generator.dispose();
    expect(placed.flat().sort()).toEqual(jobsOf(problem));
    expect(sum(placed.map((classes) => squared(sizeOf(problem, classes))))).toBe(optimum);
  });

  test("a dive places every job once", async () => {
    await check(2, problems, async (generator, problem) => {
      const placed = await generator.dive(optionsFor(problem));
      expect(placed).toHaveLength(problem.machines);
      expect(placed.flat().sort()).toEqual(jobsOf(problem));
    });
  });

  test("the IP over the core finds the optimum of the whole program", async () => {
    await check(3, problems, async (generator, problem) => {
      const { sizes, counts, machines, volume } = problem;
      const costOf = (classes) => squared(sizeOf(problem, classes));
      const start = Array.from({ length: machines }, (_, machine) => (machine === 0 ? jobsOf(problem) : []));
      const placed = await generator.solveWhole(optionsFor(problem), { start, fillings: 1000, nodeLimit: 1e4, costOf });

      const types = sizes.map((size, k) => ({ size, count: counts[k] }));
      const { schedule } = await solveProgram(enumerateConfigurations({ types, machines, maxLoad: volume }), squared);
      expect(placed.flat().sort()).toEqual(jobsOf(problem));
      expect(sum(placed.map(costOf))).toBe(schedule.cost);
    });
  });
});
