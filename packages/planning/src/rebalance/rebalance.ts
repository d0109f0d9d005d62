import { gapOf, type PlacementPlan, type Plan } from "@poi/bounds";
import { MoveSearch, type Candidate, type Relocation } from "@poi/placement";
import { InputError, isPlacement, NoPlanError } from "@poi/ptas";
import { Budget } from "../budget.js";
import { changesBetween, renumbered } from "./changes.js";
import { Ladder } from "./ladder.js";
import { schedule } from "./moves.js";
import type { RebalancedPlacement, RebalancedPlan, RebalanceOptions } from "./options.js";
import type { RebalancePlacementOptions, RebalancePlacementSettings } from "./options.js";
import { relocationOf } from "./relocation.js";
import { identicalScene, placementScene, type Scene } from "./scene.js";

const BREAKS_KEPT = 1000;

type Way = Omit<RebalancedPlacement, keyof PlacementPlan>;

/**
 * As below, with a cluster, rules, copies, a history or costs of moving. It repairs the rules that are broken.
 *
 * @throws What `solve` throws.
 */
export function rebalance(options: RebalancePlacementOptions): Promise<RebalancedPlacement>;
/**
 * Reaches a certified plan from the current one with as few moves as it can find. If `maxMoves` are too few, it
 * returns the best plan found within them, as `unproven` and with its true gap.
 */
export function rebalance(options: RebalanceOptions): Promise<RebalancedPlan>;
export async function rebalance(
  options: RebalancePlacementSettings | RebalanceOptions,
): Promise<RebalancedPlacement | RebalancedPlan> {
  const budget = new Budget(options);
  const drained = new Set(options.drain);
  const settings: RebalancePlacementSettings = options;
  if (isPlacement(options as object) || settings.moveCosts !== undefined) {
    return relocate(placementScene(settings, drained), settings, drained, budget);
  }
  if (settings.currentCopies?.length) throw new InputError("currentCopies need the option copies");
  return relocate(identicalScene(options as RebalanceOptions, drained), settings, drained, budget);
}

async function relocate<Solved extends Plan | PlacementPlan>(
  scene: Scene<Solved>,
  options: RebalancePlacementSettings,
  drained: ReadonlySet<number>,
  budget: Budget,
): Promise<Solved & Way> {
  const { problem, kept, working, epsilon } = scene;
  const { clock } = budget;
  // The search numbers the working machines first, and then the drained ones.
  const machineAt = [...working, ...drained];
  const task = relocationOf(options, scene, inverseOf(machineAt, kept.length + drained.size));
  const search = new MoveSearch(task, clock);
  const ladder = await Ladder.open(scene, budget, () => search.legalStart());
  if (search.fewestMoves > task.maxMoves) throw tooFewMoves(task, search.fewestMoves, drained);

  const figuresOf = ({ value }: Candidate): Pick<Plan, "expectedMaxLoad" | "lowerBound" | "gap"> => {
    // Summing the same loads in another order can put a best plan a last digit under the bound.
    const lowerBound = Math.min(ladder.bound.lowerBound, value);
    return { expectedMaxLoad: value, lowerBound, gap: gapOf(value, lowerBound) };
  };
  const report = (): void => {
    if (search.inHand)
      options.onProgress?.({ seconds: clock.seconds, stage: "levelling", ...figuresOf(search.inHand) });
  };
  await search.legalStart();
  clock.onYield = report;
  report();
  await search.run(ladder);
  report();

  const stoppedBy = clock.ending ?? (ladder.timedOut ? "time-limit" : "unproven");
  const plan = search.inHand;
  if (!plan) throw noPlan(task, search.start, stoppedBy);
  const changes = changesBetween(task.origin, plan.placement);
  const { moves, milestones } = schedule({ ...changes, problem, before: scene.before });
  const planNumbers = inverseOf(kept, kept.length + drained.size);
  const numbers = working.map((machine) => planNumbers[machine]);
  const { assignment, extraCopies = [] } = renumbered(plan.placement, numbers);
  const loads = new Array<number>(kept.length).fill(0);
  problem.loadsOf(plan.placement).forEach((load, machine) => (loads[numbers[machine]] = load));
  const { moveCosts } = task;
  const solved: Solved = {
    ...ladder.bound,
    status: ladder.hasProved(plan.value) ? "certified" : stoppedBy,
    epsilon,
    ...figuresOf(plan),
    loads,
    assignment,
    ...(options.copies !== undefined && { extraCopies }),
  };
  const way: Way = {
    keptMachines: kept,
    moves: moves.map((move) => ({ ...move, from: machineAt[move.from], to: machineAt[move.to] })),
    milestones,
    ...(moveCosts && { moveCost: moves.reduce((sum, { job }) => sum + moveCosts[job], 0) }),
    ...(changes.dropped.length > 0 && {
      dropped: changes.dropped.map(({ job, machine }) => ({ job, machine: machineAt[machine] })),
    }),
  };
  return Object.assign(solved, way);
}

/** Where each of so many machines is in the list, or −1. */
function inverseOf(list: readonly number[], machines: number): Int32Array {
  const positions = new Int32Array(machines).fill(-1);
  list.forEach((machine, position) => (positions[machine] = position));
  return positions;
}

function tooFewMoves(
  { current, isNew, maxMoves, problem }: Relocation,
  fewest: number,
  drained: ReadonlySet<number>,
): InputError {
  const evicted = drained.size > 0 ? current.assignment.filter((machine, job) => machine < 0 && !isNew[job]).length : 0;
  const other = problem.rules.length > 0 ? "the rules" : "the limit on slots";
  const cause = [evicted > 0 && "draining", fewest > evicted && other].filter(Boolean).join(" and ");
  return new InputError(`The moves are limited to ${maxMoves}, but ${cause} will take ${fewest}`);
}

function noPlan({ problem, maxMoves }: Relocation, closest: Candidate, stoppedBy: NoPlanError["status"]): Error {
  if (closest.keepsRules) {
    const found = `the fewest that were found to keep the rules are ${closest.moves}`;
    return new InputError(`The moves are limited to ${maxMoves}, but ${found}`);
  }
  const breaks = problem.breaksOf(closest.placement, BREAKS_KEPT);
  const restriction = { rule: -1, jobs: [], message: "a job had to move that may not, or to a machine that is barred" };
  return new NoPlanError(stoppedBy, breaks.length > 0 ? breaks : [restriction]);
}
