// From a proof that the rules conflict to a small part that does. Whatever is left out, the rest is proved again.
import { PlacementSearch, type Placement, type PlacementProblem } from "@poi/bounds";
import { Stopped } from "@poi/placement";
import type { Backend } from "@poi/solver-adapters";
import { ImpossibleError } from "../impossible-error.js";
import { everyUnit, summedUnits } from "../machine-prices/items.js";
import { PriceProgram } from "../machine-prices/program.js";
import type { Timer } from "../timer.js";
import { conflictBy, countedConflict, type Conflict } from "./count.js";
import { describeConflict } from "./describe.js";
import { neighbourhood, problemOf, wholeOf, type Part } from "./part.js";

const STEPS_BETWEEN_PAUSES = 2e4;
/** For all the tests of one explanation: steps of search, and a few for each job and machine of each part. */
const MOST_WORK = 1e7;
const WORK_OF_A_JOB = 4;
const WORK_OF_AN_LP = 2e5;
const BREAKS_TRIED = 3;
const NEIGHBOURHOODS = [12, 40, 160];

/** How hard to try. Counting is always tried. */
export interface Effort {
  readonly timer: Timer;
  readonly steps?: number;
  readonly prices?: { readonly backend: Backend; readonly columns: number };
}

export async function findConflict(problem: PlacementProblem, effort: Effort): Promise<Conflict | undefined> {
  const { timer, steps = 0, prices } = effort;
  const counted = await countedConflict(problem);
  if (counted) return counted;
  if (steps > problem.units.count && PlacementSearch.canTake(problem)) {
    const search = new PlacementSearch(problem, Infinity);
    for (let left = steps; left > 0; left -= STEPS_BETWEEN_PAUSES) {
      const { kind } = search.advance(Math.min(left, STEPS_BETWEEN_PAUSES));
      if (kind === "plan") return undefined;
      if (kind === "finished") return { certificate: { kind: "search", cutoff: Number.MAX_VALUE } };
      await timer.pause();
    }
  }
  const items = prices && (everyUnit(problem, prices.columns) ?? summedUnits(problem, prices.columns));
  const found = items && (await new PriceProgram(problem, items, prices.backend, timer).forConflict());
  return found && conflictBy(problem, found);
}

/** Looks at ever more jobs around the first breaks of an attempt: each break by itself, and then all together. */
export async function findNear(
  problem: PlacementProblem,
  attempt: Placement,
  effort: Effort,
): Promise<Conflict | undefined> {
  const breaks = problem.breaksOf(attempt, BREAKS_TRIED).map(({ jobs }) => jobs);
  const { rules } = wholeOf(problem);
  const shared = { ...effort, steps: (effort.steps ?? 0) / 4 };
  for (const seeds of breaks.length > 1 ? [...breaks, breaks.flat()] : breaks) {
    for (const most of NEIGHBOURHOODS) {
      const jobs = neighbourhood(problem, seeds, most);
      if (jobs.length > 0 && (await findConflict(problemOf(problem, { jobs, rules }), shared))) return { jobs };
      if (jobs.length < most) break;
    }
  }
  return undefined;
}

class Shrinker {
  private work = 0;

  constructor(
    private readonly problem: PlacementProblem,
    /** Always proved to conflict. */
    public part: Part,
    private readonly effort: Effort,
  ) {}

  async shrink(): Promise<void> {
    await this.dropRules();
    await this.dropJobs();
    await this.dropRules();
  }

  async accepts(part: Part): Promise<boolean> {
    const { problem, effort } = this;
    this.work += WORK_OF_A_JOB * (part.jobs.length + problem.machines) + (effort.steps ?? 0) / 4;
    if (effort.prices) this.work += WORK_OF_AN_LP;
    await effort.timer.pause();
    const conflicts = (await findConflict(problemOf(problem, part), effort)) !== undefined;
    if (conflicts) this.part = part;
    return conflicts;
  }

  private async dropRules(): Promise<void> {
    for (const dropped of this.part.rules) {
      const rules = this.part.rules.filter((rule) => rule !== dropped);
      if (rules.length > 0) await this.accepts({ ...this.part, rules });
    }
  }

  /** In runs of half the jobs, then a quarter, and so on. A group's jobs are neighbours, and small ones go first. */
  private async dropJobs(): Promise<void> {
    const columns = this.part.rules
      .flatMap((rule) => this.problem.rules[rule] ?? [])
      .sort((a, b) => Number(a.kind === "limit" || a.kind === "only") - Number(b.kind === "limit" || b.kind === "only"))
      .map((rule): ArrayLike<string | number> => (rule.kind === "limit" ? rule.sizes : rule.labels));
    const compare = (a: number, b: number): number => {
      const column = columns.find((cells) => cells[a] !== cells[b]);
      return column ? (column[a] < column[b] ? -1 : 1) : a - b;
    };
    this.part = { ...this.part, jobs: this.part.jobs.toSorted(compare) };
    const limit = this.work + MOST_WORK;
    for (let run = this.part.jobs.length; run > 1;) {
      run = Math.ceil(run / 2);
      for (let start = 0; start < this.part.jobs.length && this.work < limit;) {
        const jobs = this.part.jobs.toSpliced(start, run);
        if (jobs.length === 0 || !(await this.accepts({ ...this.part, jobs }))) start += run;
      }
    }
  }
}

/** `effort` is what found the conflict. If the run must end meanwhile, a larger part is named. */
export async function explain(problem: PlacementProblem, conflict: Conflict, effort: Effort): Promise<ImpossibleError> {
  const whole = wholeOf(problem);
  const shrinker = new Shrinker(problem, { ...whole, jobs: conflict.jobs ?? whole.jobs }, effort);
  // Parts have no copies, so one stands for the whole only if it conflicts without them.
  let mustFill = problem.fillsSlots;
  try {
    mustFill &&= !(await shrinker.accepts(shrinker.part));
    if (!mustFill) await shrinker.shrink();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  const { rules } = shrinker.part;
  const jobs = shrinker.part.jobs.toSorted((a, b) => a - b);
  return new ImpossibleError(describeConflict(problem, { jobs, rules }, mustFill), jobs, rules, conflict.certificate);
}
