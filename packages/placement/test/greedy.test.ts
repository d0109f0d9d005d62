import { PlacementProblem } from "@poi/bounds";
import { greedyPlacement } from "@poi/placement";
import { expect, test } from "vitest";
import { randomOf } from "../../bounds/test/brute-force.js";

test("the greedy rule gives each job, from the largest, to the allowed machine that it leaves least full", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = randomOf(seed);
    const cluster = Array.from({ length: random.between(3, 40) }, (_, machine) => ({
      name: `m${machine}`,
      capacity: 1 + 3 * random.uniform(),
      zone: `z${machine % 3}`,
    }));
    const rates = Array.from({ length: 120 }, () => random.uniform());
    const labels = rates.map((_, job) => `p${job % 40}`);

    const expected = [];
    const loads = cluster.map(() => 0);
    for (const job of [...rates.keys()].sort((a, b) => rates[b] - rates[a])) {
      const taken = labels.flatMap((label, other) =>
        label === labels[job] ? (cluster[expected[other]]?.zone ?? []) : [],
      );
      const fullness = cluster.map(({ capacity, zone }, machine) =>
        taken.includes(zone) ? Infinity : (loads[machine] + rates[job]) / capacity,
      );
      expected[job] = fullness.indexOf(Math.min(...fullness));
      loads[expected[job]] += rates[job];
    }

    const problem = new PlacementProblem({ rates, cluster, rules: [{ kind: "spread", name: "shard", labels }] });
    expect([...(await greedyPlacement(problem)).assignment], `seed ${seed}`).toEqual(expected);
  }
});
