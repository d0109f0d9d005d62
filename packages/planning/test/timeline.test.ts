import { timelineOf } from "@poi/planning";
import { expect, test } from "vitest";

const history = { windows: 2, loads: Float64Array.of(8, 0, 0, 6, 2, 2) };
const cluster = [{ name: "small" }, { name: "large", capacity: 2 }];

test("a timeline shares a job among its copies, and divides by capacity", () => {
  const placement = { assignment: Int32Array.of(0, 1, 1), extraCopies: [{ job: 0, machine: 1 }] };
  const baselines = [{ label: "now", placement: { assignment: Int32Array.of(0, 0, 1) } }];
  const timeline = timelineOf({ history, cluster, copies: 1 }, placement, { baselines });
  expect([...timeline.loads]).toEqual([4, 0, 3, 4]);
  expect([...timeline.peaks]).toEqual([4, 4]);
  expect(timeline.baselines).toEqual([{ label: "now", peaks: Float64Array.of(8, 6) }]);
});

test("a placement on a machine that does not exist is refused", () => {
  expect(() => timelineOf({ history, cluster }, { assignment: Int32Array.of(0, 1, 2) })).toThrow(/does not exist/);
});
