import { gapOf, machineLoads, type Plan } from "@poi/bounds";
import { InputError, lpt, solve, type SolveOptions, type RunOptions } from "@poi/ptas";
import { graham, hashing, roundRobin } from "./baselines.js";
import { checkRates } from "./checks.js";
import { largest, valueOf } from "./value.js";

export interface CompareOptions extends RunOptions, Pick<SolveOptions, "epsilon" | "objective" | "onProgress"> {
  readonly rates: ArrayLike<number>;
  readonly machines: number;
  /** What hashing hashes. Default: each job's index. */
  readonly names?: readonly string[];
  /** When each job reaches Graham's rule and round robin: 0 is first. Default: in the order given. */
  readonly turns?: ArrayLike<number>;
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

function ratesInTurn(rates: ArrayLike<number>, turns: ArrayLike<number> | undefined): ArrayLike<number> {
  if (!turns) return rates;
  const inTurn = new Float64Array(rates.length).fill(-1);
  for (let job = 0; job < turns.length; job++) inTurn[turns[job]] = rates[job];
  if (turns.length === rates.length && !inTurn.includes(-1)) return inTurn;
  throw new InputError(`turns must hold each of 0 to ${rates.length - 1} once`);
}

/** Solves the instance, and values four common rules on the same jobs. */
export async function compare({ names, turns, ...options }: CompareOptions): Promise<Comparison> {
  const { rates, machines } = options;
  if (names && names.length !== rates.length) {
    throw new InputError(`There are ${rates.length} rates but ${names.length} names`);
  }
  checkRates(rates);
  const inTurn = ratesInTurn(rates, turns);
  const plan = await solve(options);
  const resultOf = (method: MethodResult["method"], assignment: Int32Array, placed = rates): MethodResult => {
    const loads = machineLoads(placed, assignment, machines);
    const expectedMaxLoad = method === "poi" ? plan.expectedMaxLoad : valueOf(loads, plan.objective);
    const gap = gapOf(expectedMaxLoad, plan.lowerBound);
    return { method, expectedMaxLoad, largestMeanLoad: largest(loads), loads, gap };
  };
  return {
    plan,
    methods: [
      resultOf("poi", plan.assignment),
      resultOf("lpt", lpt({ rates, machines })),
      resultOf("graham", graham(inTurn, machines), inTurn),
      resultOf("round-robin", roundRobin(rates.length, machines), inTurn),
      resultOf("hashing", hashing(names ?? Array.from(rates, (_, job) => String(job)), machines)),
    ],
  };
}
