// The two kinds of problem that can be rebalanced, in one form.
import { machineLoads, PlacementProblem, type Placement, type PlacementPlan, type Plan } from "@poi/bounds";
import { LIMITS, placementProblemOf, solve } from "@poi/ptas";
import { checkAssignment, checkMachines, checkRates } from "../checks.js";
import { checkDrain, specOn } from "./drain.js";
import type { FromScratch } from "./ladder.js";
import type { RebalanceOptions, RebalancePlacementSettings } from "./options.js";

const DEFAULT_EPSILON = 0.01;

/** Machines are numbered as in `current`, unless a problem numbers them. */
export interface Scene<Solved> extends FromScratch<Solved> {
  /** The machines that stay. */
  readonly kept: readonly number[];
  /** Those of them that the search uses: machine j of `problem` is `working[j]`. */
  readonly working: readonly number[];
  readonly problem: PlacementProblem;
  /** Values placements on the way. It has the working machines, and then the drained ones in the order given. */
  readonly before: PlacementProblem;
}

function machinesBut(drained: ReadonlySet<number>, machines: number): number[] {
  checkDrain(drained, machines);
  const kept: number[] = [];
  for (let machine = 0; machine < machines; machine++) if (!drained.has(machine)) kept.push(machine);
  return kept;
}

export function placementScene(
  options: RebalancePlacementSettings,
  drained: ReadonlySet<number>,
): Scene<PlacementPlan> {
  const { rates, names, history, objective, cluster } = options;
  const whole = placementProblemOf({ ...options, rules: undefined, copies: undefined });
  checkAssignment(options.current, whole.jobs, whole.machines, -1);
  const kept = machinesBut(drained, whole.machines);
  const { machines, slots, rules, copies } = options;
  const spec = specOn(kept, { rates, names, history, objective, cluster, machines, slots, rules, copies }, whole);
  const problem = placementProblemOf(spec);
  const reordered = [...kept, ...drained].map((machine) => whole.cluster[machine]);
  const aimsAhead = history !== undefined && options.epsilon === undefined;
  return {
    kept,
    working: kept,
    problem,
    before: drained.size === 0 ? problem : new PlacementProblem({ rates, history, objective, cluster: reordered }),
    epsilon: options.epsilon ?? DEFAULT_EPSILON,
    aimsAhead,
    solve: (run) => solve({ ...spec, rules: spec.rules ?? [], ...run, ...(aimsAhead && { epsilon: undefined }) }),
    valued: ({ assignment, extraCopies, loads, expectedMaxLoad }) => ({
      placement: { assignment, extraCopies },
      loads: Float64Array.from(loads),
      value: expectedMaxLoad,
    }),
  };
}

export function identicalScene(options: RebalanceOptions, drained: ReadonlySet<number>): Scene<Plan> {
  const { rates, slots, objective, epsilon = DEFAULT_EPSILON } = options;
  checkMachines(options.machines);
  checkRates(rates);
  checkAssignment(options.current, rates.length, options.machines, -1);
  const kept = machinesBut(drained, options.machines);
  const working = withoutSpareMachines(kept, options);
  const problemOn = (machines: number): PlacementProblem =>
    placementProblemOf({ rates, machines, slots, objective }, LIMITS);
  const problem = problemOn(working.length);
  return {
    kept,
    working,
    problem,
    before: drained.size === 0 ? problem : problemOn(working.length + drained.size),
    epsilon,
    aimsAhead: false,
    solve: (run) => solve({ rates, machines: kept.length, slots, objective, ...run }),
    valued: ({ assignment, expectedMaxLoad }) => {
      const placement = working.length < kept.length ? compacted(assignment) : { assignment };
      return { placement, loads: machineLoads(rates, placement.assignment, working.length), value: expectedMaxLoad };
    },
  };
}

/** Of the machines that are idle and that nothing tells apart, no plan needs more than there are jobs. */
function withoutSpareMachines(kept: number[], { current, machines, barred = [] }: RebalanceOptions): number[] {
  if (kept.length <= 2 * current.length) return kept;
  const isSpecial = new Uint8Array(machines);
  for (let job = 0; job < current.length; job++) isSpecial[current[job]] = 1;
  for (const { machine } of barred) isSpecial[machine] = 1;
  let spares = Math.max(1, current.length);
  return kept.filter((machine) => isSpecial[machine] === 1 || spares-- > 0);
}

/** The same plan on the first machines. */
function compacted(assignment: Int32Array): Placement {
  const numbers = new Map([...new Set(assignment)].map((machine, number) => [machine, number]));
  return { assignment: assignment.map((machine) => numbers.get(machine) ?? 0) };
}
