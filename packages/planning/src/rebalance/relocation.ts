// The caller's word on where the jobs are and what may move, checked and put in the engine's terms.
import type { Copy, Placement } from "@poi/bounds";
import type { Relocation } from "@poi/placement";
import { checkPlacement, InputError } from "@poi/ptas";
import { renumbered, restricted } from "./changes.js";
import type { RebalancePlacementSettings } from "./options.js";
import type { Scene } from "./scene.js";

type AboutMoves = Pick<
  RebalancePlacementSettings,
  "current" | "currentCopies" | "moveCosts" | "maxMoves" | "immovable" | "barred"
>;

/** `origin` is where the jobs are, on the machines of the scene's `before`. @throws InputError */
export function relocationOf(
  options: AboutMoves,
  { problem, before, epsilon }: Scene<unknown>,
  numbers: Int32Array,
): Relocation & { readonly origin: Placement } {
  const { currentCopies: extraCopies = [], moveCosts, maxMoves = Infinity, immovable = [], barred = [] } = options;
  const { jobs, machines } = problem;
  if (!(maxMoves >= 0 && Math.floor(maxMoves) === maxMoves)) {
    throw new InputError(`maxMoves must be a whole number of at least 0, got ${maxMoves}`);
  }
  if (moveCosts) checkCosts(moveCosts, jobs);
  const assignment = Int32Array.from(options.current);
  const stays = immovable.map((job) => ({ job, machine: 0 }));
  checkPlaces({ currentCopies: extraCopies, barred, immovable: stays }, jobs, numbers.length);
  const origin = renumbered({ assignment, extraCopies }, numbers);
  const orphan = extraCopies.find(({ job }) => assignment[job] < 0);
  if (orphan) throw new InputError(`${problem.nameJobs([orphan.job])} is new, but has a copy`, { at: orphan });
  if (extraCopies.length > 0) {
    checkPlacement(before, { ...origin, assignment: origin.assignment.map((machine) => Math.max(0, machine)) }, 1);
  }

  const pinned = immovable
    .map((job) => ({ job, machine: origin.assignment[job] }))
    .filter(({ machine }) => machine >= 0);
  if (pinned.length > 0 && problem.mostCopies > 0) throw new InputError("immovable jobs do not work with copies");
  const stuck = pinned.find(({ machine }) => machine >= machines);
  if (stuck) {
    const at = { job: stuck.job };
    throw new InputError(`${problem.nameJobs([stuck.job])} may not move, but its machine is to be drained`, { at });
  }
  return {
    problem,
    origin,
    current: restricted(origin, machines),
    isNew: Uint8Array.from(assignment, (machine) => Number(machine < 0)),
    moveCosts,
    maxMoves,
    epsilon,
    pinned,
    barred: barred
      .filter(({ job, machine }) => machine !== assignment[job] && numbers[machine] < machines)
      .map(({ job, machine }) => ({ job, machine: numbers[machine] })),
  };
}

function checkCosts(moveCosts: ArrayLike<number>, jobs: number): void {
  if (moveCosts.length !== jobs)
    throw new InputError(`There are ${jobs} jobs, but ${moveCosts.length} costs of moving`);
  for (let job = 0; job < jobs; job++) {
    if (Number.isFinite(moveCosts[job]) && moveCosts[job] >= 0) continue;
    const fault = `must be a finite number of at least 0, got ${moveCosts[job]}`;
    throw new InputError(`The cost of moving job ${job} ${fault}`, { at: { job } });
  }
}

function checkPlaces(lists: Record<string, readonly Copy[]>, jobs: number, machines: number): void {
  const isBelow = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
  for (const [option, places] of Object.entries(lists)) {
    for (const { job, machine } of places) {
      if (!isBelow(job, jobs)) throw new InputError(`${option} has job ${job}, but the jobs are 0 to ${jobs - 1}`);
      if (isBelow(machine, machines)) continue;
      throw new InputError(`${option} has machine ${machine}, but the machines are 0 to ${machines - 1}`);
    }
  }
}
