import type { Placement, PlacementProblem } from "@poi/bounds";
import { RestrictionGuard, type Restrictions } from "../guards/restrictions.js";
import type { Layout } from "../layout.js";
import { adopt, layoutOf, placementOf } from "../problem-layout.js";
import { Random } from "../random.js";
import { Homes } from "./homes.js";

/** The dearest job's toll. Two million such tolls still add up exactly. */
const DEAREST = 2 ** 31;

/** A running cluster, and what it costs to change. */
export interface Relocation extends Restrictions {
  readonly problem: PlacementProblem;
  /** Where the jobs are. One that is new, or only on drained machines, is on machine −1. */
  readonly current: Placement;
  /** 1 for each job that is placed for free. */
  readonly isNew: Uint8Array;
  /** For each job. Without them, every move costs the same. */
  readonly moveCosts?: ArrayLike<number>;
  readonly maxMoves: number;
  readonly epsilon: number;
}

export interface Candidate {
  readonly placement: Placement;
  readonly value: number;
  readonly moves: number;
  /** What the search minimises: the moves, or their cost on a scale of its own. */
  readonly toll: number;
  readonly keepsRules: boolean;
}

/** What the stages of a search for few moves share. They take turns on one layout. */
export class Site {
  readonly problem: PlacementProblem;
  readonly layout: Layout;
  /** The same object if every move costs the same. */
  readonly moves: Homes;
  readonly tolls: Homes;
  readonly isRestricted: boolean;
  readonly random = new Random();

  constructor(readonly task: Relocation) {
    const { problem, current, isNew, moveCosts } = task;
    this.problem = problem;
    this.isRestricted = task.pinned.length + task.barred.length > 0;
    this.layout = this.isRestricted ? layoutOf(problem, new RestrictionGuard(problem, task)) : layoutOf(problem);
    const counts = new Float64Array(problem.jobs).map((_, job) => 1 - isNew[job]);
    this.moves = new Homes(problem, current, counts);
    this.tolls = moveCosts ? new Homes(problem, current, tollsOf(moveCosts, counts)) : this.moves;
  }

  /** The layout as it stands. */
  candidate(): Candidate {
    const { layout, problem } = this;
    const placement = placementOf(layout, problem);
    const toll = this.tolls.totalOf(layout);
    const moves = this.moves === this.tolls ? toll : this.moves.totalOf(layout);
    return { placement, value: problem.valueOf(placement), moves, toll, keepsRules: layout.strain === 0 };
  }

  adopt(placement: Placement): void {
    adopt(this.layout, this.problem, placement);
  }
}

/** A job that is said to cost nothing still pays 1, so that it is not moved for no gain. */
function tollsOf(moveCosts: ArrayLike<number>, counts: Float64Array): Float64Array {
  const most = counts.reduce((top, count, job) => Math.max(top, count * moveCosts[job]), Number.MIN_VALUE);
  return counts.map((count, job) => count && Math.max(1, Math.round((moveCosts[job] / most) * DEAREST)));
}
