import { fitCapacity, InputError } from "@poi/ptas";
import fc from "fast-check";
import { expect, test } from "vitest";
import { allLoads, atMost, least, loadsOf } from "./brute-force.js";
import { drawn, smallInstances } from "./instances.js";

const overflow = (capacity, loads) => 1 - loads.reduce((chance, load) => chance * atMost(capacity, load), 1);

test("a risk just above the least chance of overflow fits, and one just below is impossible", async () => {
  const margins = fc.constantFrom(1.5, 1.01, 1 + 1e-5);
  const property = fc.asyncProperty(smallInstances([0.2, 3]), fc.nat(12), margins, async (instance, room, margin) => {
    const { rates, machines } = instance;
    const plans = allLoads(rates, machines);
    const capacity = Math.floor(least(plans.map((loads) => loads[0]))) + room;
    const chance = least(plans.map((loads) => overflow(capacity, loads)));
    fc.pre(chance > 1e-7 && chance * margin < 1);

    const fit = await fitCapacity({ ...instance, capacity, risk: chance * margin });
    expect(fit.status).toBe("fits");
    expect(overflow(capacity, loadsOf(rates, fit.assignment, machines))).toBeLessThanOrEqual(chance * margin);
    expect((await fitCapacity({ ...instance, capacity, risk: chance / margin })).status).toBe("impossible");
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a run that is stopped claims nothing", async () => {
  // LPT gives 700 and 500, and only a search finds 600 and 600.
  const options = { rates: [300, 300, 200, 200, 200], machines: 2, capacity: 680, risk: 0.01 };
  expect((await fitCapacity({ ...options, maxRounds: 0 })).status).toBe("unknown");
  expect((await fitCapacity(options)).status).toBe("fits");
});

test.each([{ capacity: -1 }, { capacity: NaN }, { risk: 0 }, { risk: 1 }])("%o is refused", async (change) => {
  const options = { ...drawn({ jobs: 5, machines: 2, meanLoad: 3 }), capacity: 9, risk: 0.1, ...change };
  await expect(fitCapacity(options)).rejects.toThrow(InputError);
});
