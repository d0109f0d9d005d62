// The layout is no export, so this reads the source: a guard that drifted would cost plans, and show nowhere else.
import { PlacementProblem } from "@poi/bounds";
import { expect, test } from "vitest";
import { randomOf } from "../../bounds/test/brute-force.js";
import { keepsRules, placesOf, specOf } from "../../bounds/test/ruled-brute-force.js";
import { adopt, layoutOf, placementOf } from "../src/problem-layout.js";
import { Step } from "../src/step.js";

/** Machines enough that small groups are counted by their members, and a large one by its domains. */
function wideSpecOf(random) {
  const labels = (...choices) => Array.from({ length: 12 }, () => random.pick(choices));
  return {
    rates: labels(1, 2, 3),
    cluster: Array.from({ length: 30 }, (_, machine) => ({ name: `m${machine}`, zone: `z${machine % 20}` })),
    rules: [
      { kind: "apart", name: "a", labels: labels("p", "q", "r", "r", "r", "") },
      { kind: "spread", name: "s", labels: labels("p", "q", "r", "s", "", "") },
      { kind: "together", name: "t", labels: labels("p", "", "", "", "") },
      { kind: "limit", name: "l", sizes: labels(0.1, 0.2, 0.25), ceilings: 0.58 },
    ],
  };
}

test.each([
  ["small clusters", (random) => specOf(random, { objective: "poisson", hasCopies: false })],
  ["wide clusters", wideSpecOf],
])("after any steps on %s, the strain is 0 exactly when the plain check finds no break", (_, draw) => {
  const verdicts = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const random = randomOf(seed);
    const spec = draw(random);
    const problem = new PlacementProblem(spec);
    const layout = layoutOf(problem);
    const anyMachine = () => random.between(0, problem.machines - 1);
    layout.arrange(Array.from(problem.rates, anyMachine));
    const step = new Step(layout, 3);
    for (let turn = 0; turn < 40; turn++) {
      step.clear();
      for (let changes = random.between(1, 3); changes > 0; changes--) {
        const item = random.between(0, problem.units.count - 1);
        if (!step.has(item)) step.move(item, anyMachine());
      }
      const foreseen = layout.strain + layout.strainOf(step);
      if (random.uniform() < 0.3) continue;
      layout.take(step);

      const placement = placementOf(layout, problem);
      const fresh = layoutOf(problem);
      adopt(fresh, problem, placement);
      const isLegal = keepsRules(spec, placesOf(placement));
      verdicts.add(isLegal);
      expect([layout.strain, fresh.strain], `seed ${seed}`).toEqual([foreseen, foreseen]);
      expect([layout.strain === 0, problem.breaksOf(placement).length === 0], `seed ${seed}`).toEqual([
        isLegal,
        isLegal,
      ]);
      problem.loadsOf(placement).forEach((load, machine) => expect(layout.loads[machine]).toBeCloseTo(load, 9));
    }
  }
  expect(verdicts.size).toBe(2);
});
