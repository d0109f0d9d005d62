import { solve } from "@poi/ptas";
import { expect, test } from "vitest";

test("a large machine with a small disk gets the most load that fits, though only a chain of trades leads there", async () => {
  // Load follows size so closely that the best jobs for their size leave room unused.
  const draw = (job) => Math.sqrt(job * job * 7919 + 2) % 1;
  const rates = Array.from({ length: 30 }, (_, job) => Math.round(50 + 50 * draw(job)));
  const sizes = rates.map((_, job) => 10 + Math.round(10 * draw(job + 40)));
  const most = Array(171).fill(0);
  sizes.forEach((size, job) => {
    for (let room = 170; room >= size; room--) most[room] = Math.max(most[room], most[room - size] + rates[job]);
  });

  const cluster = [4, 1, 1].map((capacity, machine) => ({ name: `m${machine}`, capacity }));
  const rules = [{ kind: "limit", name: "disk", sizes, ceilings: [170, 200, 200] }];
  const plan = await solve({ rates, cluster, rules, maxRounds: 7 });
  expect(plan.status).toBe("certified");
  expect(plan.loads[0]).toBeGreaterThan(0.998 * most[170]);
});
