import { machineLoads, type Plan } from "@poi/bounds";
import { graham, hashing, roundRobin } from "@poi/planning";
import { lpt, solve } from "@poi/ptas";
import { loadBackend } from "@poi/solver-adapters";
import partition from "greedy-number-partitioning";
import { karmarkarKarp } from "./peers/karmarkar-karp.js";
import { makespanMip } from "./peers/makespan-mip.js";
import { tunedLpt } from "./peers/tuned-lpt.js";

export interface Problem {
  readonly rates: Float64Array;
  readonly machines: number;
  readonly epsilon: number;
  readonly timeLimitSeconds: number;
}

/** A plan, an assignment, or the rates on each machine. */
type Answer = Plan | Int32Array | number[][];
type Run = () => Answer | Promise<Answer>;

/** Each method makes its input ready, off the clock, and returns the run to time. */
export const METHODS = {
  poi: (problem) => () => solve(problem),
  "round robin":
    ({ rates, machines }) =>
    () =>
      roundRobin(rates.length, machines),
  hashing({ rates, machines }) {
    const names = Array.from(rates, (_, job) => `job-${job}`);
    return () => hashing(names, machines);
  },
  "Graham's rule":
    ({ rates, machines }) =>
    () =>
      graham(rates, machines),
  "tuned LPT":
    ({ rates, machines }) =>
    () =>
      tunedLpt(rates, machines),
  "poi's own LPT": (problem) => () => lpt(problem),
  "Karmarkar–Karp":
    ({ rates, machines }) =>
    () =>
      karmarkarKarp(rates, machines),
  "greedy-number-partitioning":
    ({ rates, machines }) =>
    () =>
      partition(Array.from(rates), machines),
  async "makespan MIP"({ rates, machines, timeLimitSeconds }) {
    const highs = await loadBackend("highs");
    return () => makespanMip(rates, machines, highs, timeLimitSeconds);
  },
} satisfies Record<string, (problem: Problem) => Run | Promise<Run>>;

export type Method = keyof typeof METHODS;

/** Every answer is valued from its assignment, poi's too. */
export function loadsOf(answer: Answer, { rates, machines }: Problem): ArrayLike<number> {
  if (Array.isArray(answer)) return answer.map((held) => held.reduce((sum, rate) => sum + rate, 0));
  return machineLoads(rates, answer instanceof Int32Array ? answer : answer.assignment, machines);
}
