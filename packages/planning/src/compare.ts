import { gapOf, machineLoads, type Plan } from "@poi/bounds";
import { InputError, lpt, solve, type SolveOptions, type RunOptions } from "@poi/ptas";
import { graham, hashing, roundRobin } from "./baselines.js";
import { largest, valueOf } from "./value.js";

export interface CompareOptions extends RunOptions, Pick<SolveOptions, "epsilon" | "objective" | "onProgress"> {
  readonly rates: ArrayLike<number>;
  readonly machines: number;
  /** What hashing hashes. Default: each job's index. */
  readonly names?: readonly string[];
}

export interface MethodResult {
  readonly method: "poi" | "lpt" | "graham" | "round-robin" | "hashing";
  readonly expectedMaxLoad: number;
  readonly largestMeanLoad: number;
  /** The mean load of each machine. */
  readonly loads: Float64Array;
  /** Against the plan's lower bound. */
  readonly gap: number;
}

export interface Comparison {
  readonly plan: Plan;
  /** The plan first, then the four rules. */
  readonly methods: readonly MethodResult[];
}

/** Solves the instance, and values four common rules on the same jobs. */
export async function compare({ names, ...options }: CompareOptions): Promise<Comparison> {
  const { rates, machines } = options;
  if (names && names.length !== rates.length) {
    throw new InputError(`There are ${rates.length} rates but ${names.length} names`);
  }
  const plan = await solve(options);
  const resultOf = (method: MethodResult["method"], assignment: Int32Array): MethodResult => {
    const loads = machineLoads(rates, assignment, machines);
    const expectedMaxLoad = method === "poi" ? plan.expectedMaxLoad : valueOf(loads, plan.objective);
    const gap = gapOf(expectedMaxLoad, plan.lowerBound);
    return { method, expectedMaxLoad, largestMeanLoad: largest(loads), loads, gap };
  };
  return {
    plan,
    methods: [
      resultOf("poi", plan.assignment),
      resultOf("lpt", lpt({ rates, machines })),
      resultOf("graham", graham(rates, machines)),
      resultOf("round-robin", roundRobin(rates.length, machines)),
      resultOf("hashing", hashing(names ?? Array.from(rates, (_, job) => String(job)), machines)),
    ],
  };
}
