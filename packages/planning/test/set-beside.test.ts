import { setBeside } from "@poi/planning";
import { expect, test } from "vitest";

const planOf = (spec, assignment) => ({ ...spec, assignment: Int32Array.from(assignment) });
const sorted = (loads) => [...loads].sort((a, b) => a - b);

test("the usual baseline is LPT, or the greedy rule that suits the problem", async () => {
  const jobs = { rates: [3, 3, 2, 2, 2], machines: 2 };
  const baselineOf = async (spec) => {
    const [{ label, loads }] = (await setBeside(planOf(spec, [0, 0, 1, 1, 1]))).baselines;
    return [label, sorted(loads)];
  };
  expect(await baselineOf(jobs)).toEqual(["LPT", [5, 7]]);
  const together = { kind: "together", name: "pair", labels: ["a", "a", "", "", ""] };
  expect(await baselineOf({ ...jobs, rules: [together] })).toEqual(["Greedy", [6, 6]]);
  expect(await baselineOf({ ...jobs, rates: [8, 1, 1, 1, 1], copies: 1 })).toEqual(["Copy, then pack", [6, 6]]);
});

test("a history is replayed on the plan from its means", async () => {
  // By their means the first two jobs belong together, and they peak together.
  const history = { windows: 2, loads: Float64Array.of(2, 0, 2, 0, 0, 4) };
  const plan = planOf({ rates: [1, 1, 2], machines: 2, objective: "history" }, [0, 1, 1]);
  const { timeline } = await setBeside(plan, { machines: 2, history });
  expect([...timeline.peaks]).toEqual([2, 4]);
  expect(timeline.baselines).toEqual([{ label: "From the means alone", peaks: Float64Array.of(4, 4) }]);
});

test("before the moves, a drained machine has its own capacity, and a new job is where the plan has it", async () => {
  const cluster = [{ name: "old", capacity: 0.5 }, { name: "a" }, { name: "b" }];
  const history = { windows: 2, loads: Float64Array.of(1, 3, 4, 4, 5, 1) };
  const plan = planOf({ rates: [2, 4, 3], machines: 2, cluster: cluster.slice(1), moves: [] }, [1, 0, 1]);
  const origin = { machines: 3, cluster, drain: [0], current: { assignment: Int32Array.of(0, 1, -1) }, history };
  const { baselines, timeline } = await setBeside(plan, origin);
  expect([...baselines[0].loads]).toEqual([2, 4, 3]);
  expect([...timeline.baselines[0].peaks]).toEqual([5, 6]);
});
