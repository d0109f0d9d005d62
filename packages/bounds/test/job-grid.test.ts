import { JobGrid, PlacementProblem } from "@poi/bounds";
import { expect, test } from "vitest";
import { randomOf } from "./brute-force.js";
import { keepsRules, specOf } from "./ruled-brute-force.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Two classes, so that most groups have several members in one. */
function gridOf(problem) {
  const peak = 1 + problem.totalRate;
  const tariffs = [{ kinds: times(problem.kinds, (kind) => kind), sizes: [0, 2] }];
  return new JobGrid(problem, { step: peak / 8, peak, isCapped: false, tariffs });
}

test("no placement that keeps the rules has more pieces of a class on a machine than the grid allows", () => {
  let narrowed = 0;
  for (let seed = 0; seed < 200; seed++) {
    const spec = specOf(randomOf(seed), { objective: "deterministic", hasCopies: false });
    const problem = new PlacementProblem(spec);
    const { jobs, machines, units } = problem;
    const grid = gridOf(problem);
    const classes = times(units.count, (unit) => grid.classOf(unit, 1));
    const most = [0, 0];
    for (let code = 0; code < machines ** jobs; code++) {
      const places = times(jobs, (job) => [Math.floor(code / machines ** job) % machines]);
      if (!keepsRules(spec, places)) continue;
      for (let machine = 0; machine < machines; machine++) {
        const held = [...new Set(places.flatMap(([own], job) => (own === machine ? units.unitOf[job] : [])))];
        for (const k of [0, 1]) most[k] = Math.max(most[k], held.filter((unit) => classes[unit] === k).length);
      }
    }
    for (const k of [0, 1]) expect(grid.counts[k], `seed ${seed}`).toBeGreaterThanOrEqual(most[k]);
    if (most[0] > 0 && grid.counts[0] < classes.filter((k) => k === 0).length) narrowed++;
  }
  expect(narrowed).toBeGreaterThan(20);
});
