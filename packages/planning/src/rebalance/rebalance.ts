import { gapOf, machineLoads, type Plan } from "@poi/bounds";
import { InputError, isPlacement } from "@poi/ptas";
import { checkAssignment, checkMachines } from "../checks.js";
import { Budget } from "../budget.js";
import { candidateOf, type Cluster } from "./cluster.js";
import { schedule, type Move } from "./moves.js";
import type { RebalancedPlacement, RebalancedPlan, RebalanceOptions, RebalancePlacementOptions } from "./options.js";
import { Prover } from "./prover.js";
import { MoveSearch } from "./search.js";
import { startingPlan } from "./start.js";

function keptMachinesOf(machines: number, drained: Set<number>): number[] {
  for (const machine of drained) {
    if (!Number.isInteger(machine) || machine < 0 || machine >= machines) {
      throw new InputError(`Machine ${machine} cannot be drained: the machines are 0 to ${machines - 1}`);
    }
  }
  if (drained.size === machines) throw new InputError("Draining every machine leaves none for the jobs");
  return Array.from({ length: machines }, (_, machine) => machine).filter((machine) => !drained.has(machine));
}

/** As below, with a cluster, rules, copies, a history or costs of moving. It repairs the rules that are broken. */
export function rebalance(options: RebalancePlacementOptions): Promise<RebalancedPlacement>;
/**
 * Reaches a certified plan from the current one with as few moves as it can find. If `maxMoves` are too few, it
 * returns the best plan found within them, as `unproven` and with its true gap.
 */
export function rebalance(options: RebalanceOptions): Promise<RebalancedPlan>;
export async function rebalance(
  options: RebalancePlacementOptions | RebalanceOptions,
): Promise<RebalancedPlacement | RebalancedPlan> {
  if (isPlacement(options) || "moveCosts" in options) throw new InputError("rebalance takes only identical machines");
  const { slots, maxMoves = Infinity, epsilon = 0.01, objective = "poisson" } = options;
  checkMachines(options.machines);
  checkAssignment(options.current, options.rates.length, options.machines, -1);
  if (!(maxMoves >= 0 && Math.floor(maxMoves) === maxMoves)) {
    throw new InputError(`maxMoves must be a whole number of at least 0, got ${maxMoves}`);
  }
  const drained = new Set(options.drain);
  const keptMachines = keptMachinesOf(options.machines, drained);
  const machines = keptMachines.length;
  const budget = new Budget(options);
  const prover = await Prover.open({ rates: options.rates, machines, slots, objective, epsilon }, budget);

  const rates = Float64Array.from(options.rates);
  const current = Int32Array.from(options.current);
  const renumbered = new Int32Array(options.machines).fill(-1);
  keptMachines.forEach((machine, index) => (renumbered[machine] = index));
  const home = current.map((machine) => (machine < 0 ? -1 : renumbered[machine]));
  const cluster: Cluster = { rates, home, machines, slots: slots ?? Infinity, objective, epsilon };
  const start = candidateOf(cluster, startingPlan(cluster));
  const evicted = current.filter((machine) => drained.has(machine)).length;
  if (evicted + start.moves > maxMoves) {
    const cause = [evicted > 0 && "draining", start.moves > 0 && "the limit on slots"].filter(Boolean).join(" and ");
    throw new InputError(`The moves are limited to ${maxMoves}, but ${cause} will take ${evicted + start.moves}`);
  }

  const search = new MoveSearch(cluster, start, maxMoves - evicted, prover, budget);
  const figures = (): Pick<Plan, "expectedMaxLoad" | "lowerBound" | "gap"> => {
    const { value } = search.inHand;
    // Summing the same loads in another order can put a best plan a last digit under the bound.
    const lowerBound = Math.min(prover.bound.lowerBound, value);
    return { expectedMaxLoad: value, lowerBound, gap: gapOf(value, lowerBound) };
  };
  const report = (): void => options.onProgress?.({ seconds: budget.clock.seconds, stage: "levelling", ...figures() });
  budget.clock.onYield = report;
  report();
  await search.run();
  report();

  const { assignment, value } = search.inHand;
  const moves: Move[] = [];
  const before = current.map((from, job) => {
    const to = keptMachines[assignment[job]];
    if (from >= 0 && from !== to) moves.push({ job, from, to });
    return from < 0 ? to : from;
  });
  const stopped = budget.clock.ending ?? (prover.timedOut ? "time-limit" : "unproven");
  return {
    ...prover.bound,
    status: prover.hasProved(value) ? "certified" : stopped,
    epsilon,
    ...figures(),
    loads: Array.from(machineLoads(rates, assignment, machines)),
    assignment,
    keptMachines,
    ...schedule(moves, { ...cluster, machines: options.machines, assignment: before, drained }),
  };
}
