// Between a stated problem and a solver: the canonical order on the way in, and names on the way out.
import type { Copy, Placement, PlacementPlan, PlacementSpec, Plan, SpecError } from "@poi/bounds";
import { FileError } from "../file-error.js";
import { canonicalOrder } from "../plans/order.js";
import type { AnyPlanFile, Move, PlacementPlanFile, SavedPlan } from "../plans/plan-file.js";
import { type StatedProblem, needsVersion2, withJobs } from "./problem.js";

/** What `solve`, `rebalance` and the rest take. A problem with nothing of version 2 has no `names`. */
export interface OrderedSpec
  extends PlacementSpec, Pick<StatedProblem, "name" | "drain" | "moveCosts" | "immovable" | "barred"> {
  readonly rates: Float64Array;
  readonly machines: number;
  readonly current?: Int32Array;
  readonly currentCopies?: readonly Copy[];
}

/** What they return. Its jobs are in the canonical order. */
export type OrderedPlan = (Plan | PlacementPlan) & {
  readonly moves?: readonly { readonly job: number; readonly from: number; readonly to: number }[];
  readonly dropped?: readonly Copy[];
  readonly keptMachines?: readonly number[];
};

export interface Arrangement {
  /** The problem with its jobs in the canonical order, so that its plan does not depend on the order of rows. */
  readonly spec: OrderedSpec;
  /** `order[k]` is the problem's job that is the k-th of `spec`. */
  readonly order: Int32Array;
  /** A placement of `spec`, in the order of the rows. */
  readonly restored: (placement: Placement) => Placement;
  /** A plan of `spec` with the user's names, in the order of the rows. */
  readonly fileOf: (plan: OrderedPlan) => AnyPlanFile & { readonly name?: string };
  /** An error that `spec` caused, with its file and row if it is one job's or one machine's fault. */
  readonly located: (error: unknown) => unknown;
}

function specOf(problem: StatedProblem, order: Int32Array, rates: Float64Array): OrderedSpec {
  if (needsVersion2(problem)) {
    const { current, machineNames, rows, times, ...spec } = withJobs(problem, order);
    return { ...spec, current: current?.assignment, currentCopies: current?.extraCopies };
  }
  const { name, machines, slots, objective, drain, current } = problem;
  return {
    name,
    rates,
    machines,
    slots,
    objective,
    drain,
    current: current && order.map((job) => current.assignment[job]),
  };
}

type Way = Pick<PlacementPlanFile, "moves" | "dropped" | "placed">;

function movesOf(problem: StatedProblem, order: Int32Array, plan: OrderedPlan, next: Placement): Way {
  const { names, machineNames, current } = problem;
  const labelOf = (machine: number): Move["to"] => machineNames?.[machine] ?? machine;
  const isNew = (job: number): boolean => current?.assignment[job] === -1;
  const placing = ({ job, machine }: Copy): Omit<Move, "from">[] =>
    isNew(job) ? [{ job: names[job], to: labelOf(plan.keptMachines?.[machine] ?? machine) }] : [];
  return {
    moves: plan.moves?.map((move) => ({
      ...move,
      job: names[order[move.job]],
      from: labelOf(move.from),
      to: labelOf(move.to),
    })),
    dropped: plan.dropped?.map(({ job, machine }) => ({ job: names[order[job]], from: labelOf(machine) })),
    placed: [
      ...names.flatMap((_, job) => placing({ job, machine: next.assignment[job] })),
      ...(next.extraCopies ?? []).flatMap(placing),
    ],
  };
}

export function arrange(problem: StatedProblem): Arrangement {
  const { name, names, machineNames, drain, rows } = problem;
  const { rates, order, restore } = canonicalOrder(problem);

  const restored = ({ assignment, extraCopies }: Placement): Placement => ({
    assignment: restore(assignment),
    ...(extraCopies && { extraCopies: extraCopies.map(({ job, machine }) => ({ job: order[job], machine })) }),
  });

  const fileOf = (plan: OrderedPlan): AnyPlanFile & { readonly name?: string } => {
    const { keptMachines, moves, dropped, ...claims } = plan;
    const { rules } = plan as PlacementPlan;
    const placement = restored(plan);
    // Draining changes the rules that speak of machines.
    const rulesNow = drain?.length && rules ? withJobs({ ...problem, rules }, restore([...order.keys()])) : problem;
    return {
      ...claims,
      ...placement,
      ...(name !== undefined && { name }),
      ...(rules && { rules: rulesNow.rules }),
      ...(machineNames && { machineNames: keptMachines?.map((machine) => machineNames[machine]) ?? machineNames }),
      ...(moves && movesOf(problem, order, plan, placement)),
      names,
      rates: problem.rates,
    };
  };

  const located = (error: unknown): unknown => {
    if (!(error instanceof Error)) return error;
    const { job, machine } = (error as { at?: SpecError["at"] }).at ?? {};
    if (job !== undefined) return new FileError(error.message, { row: rows?.[order[job]], file: "jobs" });
    return machine === undefined ? error : new FileError(error.message, { file: "cluster" });
  };
  return { spec: specOf(problem, order, rates), order, restored, fileOf, located };
}

/** What to save, given the plan of each problem. */
export function savedPlanOf(plans: readonly (AnyPlanFile & { readonly name?: string })[], each?: string): SavedPlan {
  if (each === undefined) return plans[0];
  return { formatVersion: 2, each, plans: plans.map((plan) => ({ ...plan, name: plan.name ?? "" })) };
}
