import { verify } from "@poi/bounds";
import { solve } from "@poi/ptas";
import { loadBackend } from "@poi/solver-adapters";
import { expect, test } from "vitest";
import { drawn } from "./instances.js";

/** No stage can prove this gap on so many machines. */
const ENDLESS = { ...drawn({ jobs: 400, machines: 150, meanLoad: 1e7 }), epsilon: 1e-9, timeLimitSeconds: Infinity };
const NEEDS_PRICES = { ...drawn({ jobs: 55, machines: 24, meanLoad: 1e5 }), epsilon: 2e-3, timeLimitSeconds: Infinity };

async function expectTrue(plan, { rates }, status) {
  expect(plan.status).toBe(status);
  expect(plan.gap).toBeGreaterThan(plan.epsilon);
  expect((await verify({ ...plan, rates })).status).toBe("verified");
}

test.each([0, 0.5])("a time limit of %d s leaves a plan with its true gap", async (timeLimitSeconds) => {
  await expectTrue(await solve({ ...ENDLESS, timeLimitSeconds }), ENDLESS, "time-limit");
});

test("a signal that is already aborted leaves the first plan", async () => {
  await expectTrue(await solve({ ...ENDLESS, signal: AbortSignal.abort() }), ENDLESS, "interrupted");
});

test("a timer can stop a run, so the run yields", async () => {
  await expectTrue(await solve({ ...ENDLESS, signal: AbortSignal.timeout(200) }), ENDLESS, "interrupted");
});

test("progress never loses ground, and ends at the result", async () => {
  const stop = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) && progress.stage === "prices" && stop.abort();
  const plan = await solve({ ...ENDLESS, signal: stop.signal, onProgress });

  const inOrder = (key) => expect(seen.map(key)).toEqual(seen.map(key).sort((a, b) => a - b));
  inOrder(({ seconds }) => seconds);
  inOrder(({ lowerBound }) => lowerBound);
  inOrder(({ expectedMaxLoad }) => -expectedMaxLoad);
  expect(seen[0].stage).toBe("greedy");
  expect(seen.at(-1)).toMatchObject({ expectedMaxLoad: plan.expectedMaxLoad, lowerBound: plan.lowerBound });
});

test("a limit on rounds stops at the same plan every time", async () => {
  const plan = await solve({ ...ENDLESS, maxRounds: 2 });
  await expectTrue(plan, ENDLESS, "unproven");
  expect(await solve({ ...ENDLESS, maxRounds: 2 })).toEqual(plan);
});

test("a certified plan depends neither on the clock nor on the order of the jobs", async () => {
  const plan = await solve(NEEDS_PRICES);
  const dawdle = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  const again = await solve({ ...NEEDS_PRICES, rates: NEEDS_PRICES.rates.toReversed(), onProgress: dawdle });
  expect({ ...again, assignment: again.assignment.toReversed() }).toEqual(plan);
});

const FAULTS = {
  fails: () => ({ status: "failed", detail: "out of order" }),
  "calls everything infeasible": () => ({ status: "infeasible" }),
  "garbles its answers": ({ status, point }) => ({
    status,
    point: point && {
      objective: 1e3 * point.objective,
      values: point.values.toReversed(),
      duals: point.duals?.map((dual, row) => dual * (1 + (row % 3))),
    },
  }),
};

test.each(Object.keys(FAULTS))("a backend that %s cannot make a claim false", async (fault) => {
  const highs = await loadBackend("highs");
  let calls = 0;
  const backend = {
    name: "faulty",
    capabilities: { ...highs.capabilities, addColumns: false },
    solve: async (model, options) => (calls++, FAULTS[fault](await highs.solve(model, options))),
  };
  const plan = await solve({ ...NEEDS_PRICES, backend, maxRounds: 5 });
  expect(calls).toBeGreaterThan(0);
  expect(plan.lowerBound).toBeLessThanOrEqual((await solve(NEEDS_PRICES)).expectedMaxLoad);
  expect((await verify({ ...plan, rates: NEEDS_PRICES.rates })).status).toBe("verified");
});
