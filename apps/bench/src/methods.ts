import { machineLoads, PlacementProblem, type PlacementPlan, type PlacementSpec, type Plan } from "@poi/bounds";
import { greedyPlacement } from "@poi/placement";
import { graham, hashing, roundRobin } from "@poi/planning";
import { expectedMax } from "@poi/prob";
import { lpt, solve } from "@poi/ptas";
import { loadBackend } from "@poi/solver-adapters";
import partition from "greedy-number-partitioning";
import { karmarkarKarp } from "./peers/karmarkar-karp.js";
import { makespanMip } from "./peers/makespan-mip.js";
import { tunedLpt } from "./peers/tuned-lpt.js";
import type { Quality } from "./trial.js";

export interface Problem {
  readonly rates: Float64Array;
  readonly machines: number;
  readonly epsilon: number;
  readonly timeLimitSeconds: number;
  /** With a cluster or rules, which only some methods heed. */
  readonly spec?: PlacementSpec;
}

/** A plan, an assignment, or the rates on each machine. */
type Answer = Plan | PlacementPlan | Int32Array | number[][];
type Run = () => Answer | Promise<Answer>;

/** Each method makes its input ready, off the clock, and returns the run to time. */
export const METHODS = {
  poi:
    ({ spec, ...problem }) =>
    () =>
      spec ? solve({ ...problem, rules: [], ...spec }) : solve(problem),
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
  "greedy under rules": (problem) => () => greedyUnderRules(problemOf(problem)),
  async "makespan MIP"(problem) {
    const highs = await loadBackend("highs");
    return async () => {
      const stated = problemOf(problem);
      const greedy = problem.spec ? await greedyUnderRules(stated) : tunedLpt(problem.rates, problem.machines);
      return makespanMip(stated, greedy, highs, problem.timeLimitSeconds);
    };
  },
} satisfies Record<string, (problem: Problem) => Run | Promise<Run>>;

export type Method = keyof typeof METHODS;

const problemOf = ({ rates, machines, spec }: Problem): PlacementProblem =>
  new PlacementProblem(spec ?? { rates, machines });

const greedyUnderRules = async (problem: PlacementProblem): Promise<Int32Array> =>
  (await greedyPlacement(problem)).assignment;

/** Every answer is valued from its assignment, poi's too. */
export function qualityOf(answer: Answer, problem: Problem): Quality {
  if (Array.isArray(answer)) return { value: expectedMax(answer.map((held) => held.reduce((a, b) => a + b, 0))) };
  const assignment = answer instanceof Int32Array ? answer : answer.assignment;
  const proof = "status" in answer && { lowerBound: answer.lowerBound, certified: answer.status === "certified" };
  if (!problem.spec) return { value: expectedMax(machineLoads(problem.rates, assignment, problem.machines)), ...proof };
  const stated = problemOf(problem);
  const breaksRules = stated.breaksOf({ assignment }, 1).length > 0;
  return { value: stated.valueOf({ assignment }), breaksRules, ...proof };
}
