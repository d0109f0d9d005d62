// An exhaustive search for a plan below a cutoff, under any rules, capacities, copies or history. It places the units
// largest first, a copy at a time. It never reasons that an exchange would be better, since rules can forbid one. It
// skips only what is the same as a plan that comes earlier in its order: an empty machine stands for the later empty
// ones of its kind, and units that are alike in every way take machines in ascending order.
import { VALUE_ERROR } from "../cuts/cut-bound.js";
import type { PlacementProblem } from "../problem.js";
import type { Copy, Placement } from "../spec.js";
import { gaugeFor, type Gauge } from "./gauge.js";
import { RowUse } from "./row-use.js";

export type PlacementSearchStep =
  /** A plan below the cutoff, which now falls to its value. */
  | { readonly kind: "plan"; readonly placement: Placement; readonly value: number }
  | { readonly kind: "paused" }
  /** No plan is below the cutoff as it now stands; at `Infinity`, the rules conflict. Until now nothing was proved. */
  | { readonly kind: "finished" };

const MOST_COPIES = 1e5;
const MOST_CELLS = 2 ** 24;
/** What an exact value costs, in steps. */
const VALUING_WORK = 30;

/** One copy on the path: the `rank`th of the `copies` of the unit at `position`. */
interface Choice {
  readonly position: number;
  readonly rank: number;
  /** The extra copies of the units before. */
  readonly extras: number;
  copies: number;
  machine: number;
}

export class PlacementSearch {
  private limit = Infinity;
  private gauge: Gauge = () => false;
  private readonly order: Int32Array;
  private readonly isLikeLast: Uint8Array;
  /** The rate from each position on. */
  private readonly unplaced: Float64Array;
  private readonly smallestPiece: number;
  /** The machine before it of the same kind, or −1. */
  private readonly twinOf: Int32Array;
  private readonly windows: number;

  /** Every choice is placed, but for the last. */
  private readonly path: Choice[] = [{ position: 0, rank: 0, extras: 0, copies: 1, machine: -1 }];
  private readonly rows: RowUse;
  private readonly loads: Float64Array;
  /** For each choice, its machine's row of `loads` before it. */
  private readonly saved: Float64Array;
  private readonly held: Int32Array;
  private readonly freeSlots: Float64Array;
  /** The value of the path, once only units of rate 0 are left. */
  private settled = 0;
  private work = 0;

  /** Whether the problem is small enough to start a search, which says nothing of finishing one. */
  static canTake({ units, mostCopies, machines, history }: PlacementProblem): boolean {
    const copies = units.count + Math.max(0, mostCopies);
    return (
      copies <= MOST_COPIES && machines <= MOST_COPIES && (copies + machines) * (history?.windows ?? 1) <= MOST_CELLS
    );
  }

  /** @throws RangeError unless the cutoff is at least 0, and `canTake` holds. */
  constructor(
    private readonly problem: PlacementProblem,
    cutoff: number,
  ) {
    if (!(typeof cutoff === "number" && cutoff >= 0)) throw new RangeError("the cutoff must be a number of at least 0");
    if (!PlacementSearch.canTake(problem)) throw new RangeError("the problem is too large to search");
    const { rates, constraints, machines, mostCopies, history } = problem;
    const traits = Array.from(rates, (rate, unit) =>
      [rate, ...constraints.map((each) => each.traitOfUnit(unit))].join(" "),
    );
    const byTrait = (a: number, b: number): number => Number(traits[a] > traits[b]) - Number(traits[a] < traits[b]);
    const order = (this.order = Int32Array.from(rates.keys()).sort((a, b) => rates[b] - rates[a] || byTrait(a, b)));
    const mayBeAlike = mostCopies <= 0 && !history;
    this.isLikeLast = Uint8Array.from(
      order,
      (unit, at) => +(mayBeAlike && at > 0 && byTrait(unit, order[at - 1]) === 0),
    );
    this.unplaced = new Float64Array(order.length + 1);
    for (let at = order.length - 1; at >= 0; at--) this.unplaced[at] = this.unplaced[at + 1] + rates[order[at]];
    const smallest = rates.reduce((least, rate) => (rate > 0 ? Math.min(least, rate) : least), Infinity);
    this.smallestPiece = (smallest / Math.min(machines, 1 + Math.max(0, mostCopies))) * (1 - 1e-9);

    const lastOfKind = new Int32Array(problem.kinds).fill(-1);
    this.twinOf = problem.kindOf.map((kind, machine) => {
      const twin = lastOfKind[kind];
      lastOfKind[kind] = machine;
      return twin;
    });
    this.windows = history?.windows ?? 1;
    this.rows = new RowUse(constraints);
    this.loads = new Float64Array(machines * this.windows);
    this.saved = new Float64Array((order.length + Math.max(0, mostCopies)) * this.windows);
    this.held = new Int32Array(machines);
    this.freeSlots = Float64Array.from(problem.cluster, ({ slots = Infinity }) => slots);
    this.lowerCutoff(cutoff);
  }

  get cutoff(): number {
    return this.limit;
  }

  /** What a finished search proves. */
  get bound(): number {
    return this.limit * (1 - VALUE_ERROR);
  }

  /** What was pruned stays pruned under a lower cutoff, so the search goes on from where it is. */
  lowerCutoff(cutoff: number): void {
    // JSON cannot hold Infinity, so the largest number stands for it.
    if (!(cutoff < Math.min(this.limit, Number.MAX_VALUE))) return;
    // No value passes the total rate on the smallest machine, so a higher cutoff says nothing more.
    const { totalRate, capacities } = this.problem;
    this.limit = Math.min(cutoff, (2 * totalRate) / capacities.reduce((a, b) => Math.min(a, b)));
    this.gauge = gaugeFor(this.problem, this.limit);
  }

  /** Does about `work` steps. */
  advance(work: number): PlacementSearchStep {
    const { path, order } = this;
    if (order.length === 0 && path.pop()) return this.planIfBelow() ?? { kind: "finished" };
    for (this.work = work; path.length > 0;) {
      if (this.work <= 0) return { kind: "paused" };
      const choice = path[path.length - 1];
      if (!this.placeNext(choice)) {
        path.pop();
        if (path.length > 0) this.takeBack();
        continue;
      }
      const { position, rank, extras, copies, machine } = choice;
      if (rank + 1 < copies) path.push({ position, rank: rank + 1, extras, copies, machine });
      else if (position + 1 < order.length) {
        const before = this.isLikeLast[position + 1] ? machine - 1 : -1;
        path.push({ position: position + 1, rank: 0, extras: extras + copies - 1, copies: 1, machine: before });
      } else {
        const plan = this.planIfBelow();
        this.takeBack();
        if (plan) return plan;
      }
    }
    return { kind: "finished" };
  }

  /** Moves a choice on to its next machine, or number of copies, from which a plan below the cutoff may follow. */
  private placeNext(choice: Choice): boolean {
    const { machines, mostCopies, fillsSlots } = this.problem;
    const { position, rank, extras } = choice;
    for (;;) {
      const spare = mostCopies - extras - (choice.copies - 1);
      if (spare < 0 || choice.copies > machines) return false;
      const canFill = !fillsSlots || spare <= (this.order.length - position - 1) * (machines - 1);
      while (canFill && ++choice.machine <= machines - (choice.copies - rank)) {
        if (this.tryPlace(choice)) return true;
      }
      if (rank > 0) return false;
      [choice.copies, choice.machine] = [choice.copies + 1, -1];
    }
  }

  private tryPlace({ position, rank, copies, machine }: Choice): boolean {
    const { problem, loads, windows, held, freeSlots, smallestPiece } = this;
    const [unit, twin] = [this.order[position], this.twinOf[machine]];
    const rate = problem.rates[unit];
    this.work--;
    if ((twin >= 0 && held[twin] === 0) || (rate === 0 && this.settled >= this.limit)) return false;
    if (!this.rows.tryAdd(unit, machine)) return false;

    const series = problem.history?.loads ?? problem.rates;
    const depth = this.path.length - 1;
    for (let window = 0; window < windows; window++) {
      this.saved[depth * windows + window] = loads[machine * windows + window];
      loads[machine * windows + window] += series[unit * windows + window] / copies;
    }
    held[machine]++;
    freeSlots[machine]--;
    if (rate === 0) return true;

    this.work -= loads.length >> 4;
    const unplaced = this.unplaced[position + 1] + (rate * (copies - rank - 1)) / copies;
    let isPruned = this.gauge({ loads, freeSlots, unplaced, smallestPiece });
    if (!isPruned && unplaced === 0) {
      this.work -= VALUING_WORK;
      this.settled = problem.history ? 0 : problem.valueOfLoads(loads);
      isPruned = this.settled >= this.limit;
    }
    if (isPruned) this.takeBack();
    return !isPruned;
  }

  /** Of the last choice on the path. */
  private takeBack(): void {
    const { windows } = this;
    const depth = this.path.length - 1;
    const { machine } = this.path[depth];
    this.rows.takeBack();
    for (let window = 0; window < windows; window++) {
      this.loads[machine * windows + window] = this.saved[depth * windows + window];
    }
    this.held[machine]--;
    this.freeSlots[machine]++;
  }

  private planIfBelow(): PlacementSearchStep | undefined {
    const { problem } = this;
    const machines = new Int32Array(this.order.length);
    const extraCopies: Copy[] = [];
    for (const { position, rank, machine } of this.path) {
      // Where there are copies, unit i is job i.
      if (rank === 0) machines[this.order[position]] = machine;
      else extraCopies.push({ job: this.order[position], machine });
    }
    const placement = { assignment: problem.units.ofJobs(machines), ...(extraCopies.length > 0 && { extraCopies }) };
    this.work -= VALUING_WORK + this.path.length;
    if (problem.breaksOf(placement, 1).length > 0) return undefined;
    const value = (this.settled = problem.valueOf(placement));
    if (value >= this.limit) return undefined;
    this.lowerCutoff(value);
    return { kind: "plan", placement, value };
  }
}
