import { verify } from "@poi/bounds";
import { rebalance } from "@poi/planning";
import { InputError, solve } from "@poi/ptas";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectedMaxOf, leastByMoves, loadsOf, seeded } from "./oracle.js";

const smallCluster = fc
  .record({
    machines: fc.integer({ min: 2, max: 3 }),
    jobs: fc.array(fc.tuple(fc.integer({ min: 0, max: 60 }), fc.integer({ min: -1, max: 8 })), {
      minLength: 3,
      maxLength: 8,
    }),
    scale: fc.constantFrom(0.01, 0.25, 1),
    spareSlots: fc.constantFrom(0, 1, undefined, undefined),
    epsilon: fc.constantFrom(0.05, 0.01, 0.001),
  })
  .map(({ machines, jobs, scale, spareSlots, epsilon }) => ({
    rates: jobs.map(([rate]) => rate * scale),
    current: jobs.map(([, machine]) => (machine < 0 ? -1 : machine % machines)),
    machines,
    slots: spareSlots === undefined ? undefined : Math.ceil(jobs.length / machines) + spareSlots,
    epsilon,
  }));

function similarJobs(jobs, machines) {
  const random = seeded(jobs);
  const rates = Array.from({ length: jobs }, () => 90 + 20 * random());
  return { rates, current: rates.map((_, job) => job % machines) };
}

/** The moves lead from `current` to the plan, and the plan's claims hold. */
async function expectConsistent(plan, { rates, current }) {
  const reached = Array.from(current);
  for (const { job, from, to } of plan.moves) {
    expect(reached[job]).toBe(from);
    reached[job] = to;
  }
  const planned = Array.from(plan.assignment, (machine) => plan.keptMachines[machine]);
  expect(reached.map((machine, job) => (machine < 0 ? planned[job] : machine))).toEqual(planned);
  expect(plan.milestones.at(-1).moves).toBe(plan.moves.length);
  expect(plan.milestones.at(-1).expectedMaxLoad).toBeCloseTo(plan.expectedMaxLoad, 6);
  expect((await verify({ ...plan, rates })).status).toBe("verified");
}

test("small clusters are certified in the fewest moves that brute force finds", async () => {
  await fc.assert(
    fc.asyncProperty(smallCluster, async (cluster) => {
      const { rates, current, machines, slots, epsilon } = cluster;
      const plan = await rebalance(cluster);
      const least = leastByMoves(rates, current, machines, slots);
      const best = least.at(-1);
      expect(plan.status).toBe("certified");
      expect(plan.lowerBound).toBeLessThanOrEqual(best + 1e-11);
      expect(plan.expectedMaxLoad).toBeCloseTo(expectedMaxOf(loadsOf(rates, plan.assignment, machines)), 8);
      expect(plan.moves.length).toBe(least.findIndex((value) => value <= best * (1 + epsilon) + 1e-12));
      await expectConsistent(plan, cluster);
    }),
    { seed: 1, numRuns: 80 },
  );
});

test("with too few moves, the plan is the best within them and its gap is true", async () => {
  await fc.assert(
    fc.asyncProperty(smallCluster, fc.nat(2), async ({ rates, current, machines }, maxMoves) => {
      const plan = await rebalance({ rates, current, machines, maxMoves, epsilon: 1e-6 });
      const least = leastByMoves(rates, current, machines);
      expect(plan.moves.length).toBeLessThanOrEqual(maxMoves);
      expect(plan.expectedMaxLoad).toBeLessThanOrEqual(least[maxMoves] * (1 + 1e-6) + 1e-12);
      expect(plan.status).toBe(plan.gap <= 1e-6 ? "certified" : "unproven");
      await expectConsistent(plan, { rates, current });
    }),
    { seed: 2, numRuns: 40 },
  );
});

test("a plan that solve or rebalance certified is left alone", async () => {
  for (const [jobs, machines, epsilon] of [
    [12, 5, 0.01],
    [25, 10, 0.01],
    [40, 12, 0.003],
    [300, 7, 0.001],
  ]) {
    const random = seeded(jobs);
    const rates = Array.from({ length: jobs }, () => 100 + 900 * random());
    const solved = await solve({ rates, machines, epsilon });
    const rebalanced = await rebalance({ rates, machines, epsilon, current: rates.map((_, job) => job % machines) });
    for (const { assignment } of [solved, rebalanced]) {
      const again = await rebalance({ rates, machines, epsilon, current: assignment });
      expect([again.status, again.moves]).toEqual(["certified", []]);
    }
  }
});

test("a plan just inside ε of the best is left alone, and one just outside is not", async () => {
  const cluster = { rates: [22, 16, 9, 23, 11, 10, 14], current: [0, 1, 2, 3, 2, 2, 1], machines: 4 };
  const least = leastByMoves(cluster.rates, cluster.current, 4);
  const excess = least[0] / least.at(-1) - 1;
  expect((await rebalance({ ...cluster, epsilon: excess * 1.0001 })).moves).toEqual([]);
  expect((await rebalance({ ...cluster, epsilon: excess * 0.9999 })).moves).not.toEqual([]);
});

test("a 21st machine for 1,000 similar jobs takes no more than its share", async () => {
  const cluster = { ...similarJobs(1000, 20), machines: 21 };
  const plan = await rebalance(cluster);
  expect(plan.status).toBe("certified");
  expect(plan.moves.length).toBeLessThanOrEqual(1000 / 21);
  await expectConsistent(plan, cluster);
  expect(await rebalance(cluster)).toEqual(plan);
});

test("drained machines are emptied first and left out of the plan", async () => {
  const cluster = { ...similarJobs(60, 6), machines: 7, drain: [1, 4] };
  const plan = await rebalance(cluster);
  expect([plan.status, plan.machines, plan.keptMachines]).toEqual(["certified", 5, [0, 2, 3, 5, 6]]);
  expect(plan.moves.map(({ from }) => cluster.drain.includes(from))).toEqual(new Array(20).fill(true));
  await expectConsistent(plan, cluster);
});

test("new jobs are placed without counting as moves", async () => {
  const plan = await rebalance({ rates: [5, 1, 4], current: [0, 1, -1], machines: 2, maxMoves: 0 });
  expect([plan.status, plan.moves, plan.loads]).toEqual(["certified", [], [5, 5]]);
});

test("the deterministic objective levels the largest load", async () => {
  const rates = [3, 3, 2, 2, 2];
  const plan = await rebalance({ rates, current: [0, 1, 0, 1, 0], machines: 2, objective: "deterministic" });
  expect([plan.status, plan.expectedMaxLoad, plan.moves.length]).toEqual(["certified", 6, 2]);
});

test("no jobs, idle jobs and one machine need no moves", async () => {
  for (const [rates, machines] of [
    [[], 3],
    [[0, 0, 0], 2],
    [[1, 2], 1],
  ]) {
    const plan = await rebalance({ rates, current: rates.map(() => 0), machines });
    expect([plan.status, plan.moves]).toEqual(["certified", []]);
  }
});

test("an interrupted run returns a valid plan and says so", async () => {
  const cluster = { rates: [22, 16, 9, 23, 11, 10, 14], current: [0, 0, 0, 0, 0, 0, 0], machines: 4, epsilon: 1e-6 };
  const plan = await rebalance({ ...cluster, signal: AbortSignal.abort() });
  expect(plan.status).toBe("interrupted");
  await expectConsistent(plan, cluster);
});

test("progress runs from the current plan to the final one", async () => {
  const cluster = { ...similarJobs(12, 2), machines: 4 };
  const seen = [];
  const plan = await rebalance({ ...cluster, onProgress: (progress) => seen.push(progress) });
  expect(seen[0].expectedMaxLoad).toBeCloseTo(plan.milestones[0].expectedMaxLoad, 8);
  expect(seen.at(-1)).toMatchObject({ expectedMaxLoad: plan.expectedMaxLoad, gap: plan.gap });
});

test("the few moves allowed in a large cluster all go to the added machine", async () => {
  const cluster = { ...similarJobs(200_000, 20), machines: 21, maxMoves: 3, timeLimitSeconds: Infinity };
  const plan = await rebalance(cluster);
  expect([plan.status, plan.moves.map(({ to }) => to)]).toEqual(["unproven", [20, 20, 20]]);
});

test.each([
  [{ current: [0, 1] }, /3 jobs.*2 entries/],
  [{ current: [0, 1, 2] }, /Job 2 is on machine 2/],
  [{ drain: [0, 1] }, /every machine/],
  [{ drain: [5] }, /Machine 5/],
  [{ maxMoves: 1.5 }, /whole number/],
  [{ drain: [0], maxMoves: 1 }, /draining will take 2/],
  [{ current: [0, 0, 0], slots: 2, maxMoves: 0 }, /slots will take 1/],
  [{ slots: 1 }, /slot/],
  [{ rates: [1, NaN, 1] }, /rate/],
])("%j is refused", async (change, message) => {
  const result = rebalance({ rates: [1, 2, 3], current: [0, 0, 1], machines: 2, ...change });
  await expect(result).rejects.toThrow(message);
  await expect(result).rejects.toBeInstanceOf(InputError);
});

test("a job far smaller than the noise is not passed back and forth until the time is up", async () => {
  const plan = await rebalance({
    rates: [
      0.007838414672582646, 0.3046518237056581, 2.729541983569306e-4, 6.643079726583844e-4, 2.397513274377888e-8,
      8.335936541263207e-4,
    ],
    cluster: [1, 3, 3, 1].map((capacity, machine) => ({ name: `m${machine}`, capacity })),
    rules: [{ kind: "apart", name: "pair", labels: ["", "", "q", "", "q", ""] }],
    current: [2, 3, 1, -1, 3, 0],
    drain: [1],
    epsilon: 1e-3,
    timeLimitSeconds: 20,
  });
  expect(plan.status).toBe("certified");
});
