import { InputError, runEach, solve, solveEach } from "@poi/ptas";
import { expect, test } from "vitest";
import { drawn } from "./instances.js";

const GROUPS = [1, 2, 3].map((seed) => ({ ...drawn({ jobs: 50, machines: 12, meanLoad: 1e5, seed }), epsilon: 1e-4 }));
const ENDLESS = { ...drawn({ jobs: 400, machines: 150, meanLoad: 1e7 }), epsilon: 1e-9 };

test("each group gets the plan that it would get alone", async () => {
  const plans = await solveEach(GROUPS, { timeLimitSeconds: Infinity });
  for (const [index, group] of GROUPS.entries()) expect(plans[index]).toEqual(await solve(group));
});

test("a group that cannot end holds up no other, and all stop together", async () => {
  const stop = new AbortController();
  const onProgress = ({ gap }, group) => group === 1 && gap <= 1e-4 && stop.abort();
  const plans = await solveEach([ENDLESS, GROUPS[0]], { timeLimitSeconds: Infinity, signal: stop.signal, onProgress });
  expect(plans.map(({ status }) => status)).toEqual(["interrupted", "certified"]);
});

test("with no time, every group still has a plan", async () => {
  const plans = await solveEach([ENDLESS, ENDLESS], { timeLimitSeconds: 0 });
  expect(plans.map(({ status }) => status)).toEqual(["time-limit", "time-limit"]);
});

test("a group further from its ε gets more turns", async () => {
  let left = 100;
  const countTurns = async ({ gap, onProgress, pace }) => {
    let turns = 0;
    for (; left-- > 0; turns++) {
      onProgress({ gap });
      await pace();
    }
    return turns;
  };
  const groups = [{ gap: 0.016 }, { gap: 0.016, epsilon: 0.016 }];
  expect(await runEach(countTurns, groups)).toEqual([80, 20]);
});

test("an invalid group is named, and ends the others", async () => {
  const invalid = { name: "seven", rates: [-1], machines: 2 };
  const error = await solveEach([ENDLESS, invalid], { timeLimitSeconds: Infinity }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^group "seven": /);
});
