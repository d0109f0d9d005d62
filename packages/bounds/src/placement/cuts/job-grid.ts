// The pieces of a job-price certificate, rounded down to its grid and sorted into classes, and the machines that
// may collect each class. Of the rules it keeps `only`, the number of units that fit a machine, and how many of one
// class a group allows on a machine.
import { isListOf } from "../../certificate.js";
import { MOST_CELLS } from "../../price-grid.js";
import type { JobPrices, Tariff } from "../certificate.js";
import { ROW_MARGIN } from "../constraint.js";
import { Ceiling } from "../constraints/ceiling.js";
import { GroupCap } from "../constraints/group-cap.js";
import { Numbering } from "../numbering.js";
import type { PlacementProblem } from "../problem.js";
import { Splits, type CopyRanges } from "./splits.js";

/** All of a certificate but its prices. */
export interface JobFrame extends Pick<JobPrices, "step" | "peak" | "isCapped"> {
  readonly tariffs: readonly Omit<Tariff, "prices">[];
}

/** Machines that the grid cannot tell apart. */
export interface Shelf {
  readonly capacity: number;
  readonly machines: number[];
  /** The rounded load at the frame's peak. */
  readonly top: number;
  /** The most pieces on a machine, or Infinity if they are not counted. */
  readonly slots: number;
  readonly classes: readonly number[];
}

export class JobGrid {
  /** Undefined if no plan is within the frame. */
  readonly ranges?: CopyRanges;
  /** For each unit, or −1 if it has none. */
  readonly tariffOf: Int32Array;
  /** The classes are numbered through the tariffs, and tariff t has those from `starts[t]` up to `starts[t + 1]`. */
  readonly starts: readonly number[];
  readonly sizes: readonly number[];
  /** The most pieces of each class on one machine, which holds at most one piece of a unit. */
  readonly counts: Float64Array;
  readonly shelves: readonly Shelf[];

  /** @throws RangeError if the frame is malformed. */
  constructor(
    private readonly problem: PlacementProblem,
    readonly frame: JobFrame,
    splits = new Splits(problem),
  ) {
    checkFrame(problem, frame);
    const { tariffs, peak, isCapped } = frame;
    this.ranges = splits.below(isCapped ? peak : Infinity);
    const kindSets = tariffs.map(({ kinds }) => new Set(kinds));
    const ofPattern: (number | undefined)[] = [];
    this.tariffOf = splits.reach.patternOf.map(
      (pattern, unit) =>
        (ofPattern[pattern] ??= kindSets.findIndex((set) => splits.reach.kindsOf(unit).every((kind) => set.has(kind)))),
    );
    this.starts = tariffs.reduce((starts, { sizes }, t) => [...starts, starts[t] + sizes.length], [0]);
    this.sizes = tariffs.flatMap(({ sizes }) => sizes);
    this.counts = this.countPieces();
    this.shelves = this.shelve(kindSets);
  }

  /** The rounded size of a piece. */
  sizeOf(unit: number, copies: number): number {
    return Math.floor(this.problem.rates[unit] / copies / this.frame.step);
  }

  /** The largest class of the unit's tariff that is no larger than the piece, or −1. */
  classOf(unit: number, copies: number): number {
    const tariff = this.tariffOf[unit];
    if (tariff < 0) return -1;
    const [first, size] = [this.starts[tariff], this.sizeOf(unit, copies)];
    let [low, high] = [first - 1, this.starts[tariff + 1] - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.sizes[middle] <= size) low = middle;
      else high = middle - 1;
    }
    return low < first ? -1 : low;
  }

  /** The number of copies at which a unit pays least for its pieces and its extra copies, and that sum. */
  cheapestSplit(unit: number, prices: ArrayLike<number>, copyPrice: number): { copies: number; paid: number } {
    const best = { copies: 0, paid: Infinity };
    if (!this.ranges) return best;
    for (let copies = this.ranges.fewest[unit]; copies <= this.ranges.most[unit]; copies++) {
      const k = this.classOf(unit, copies);
      const paid = (k < 0 ? 0 : copies * prices[k]) + (copies - 1) * copyPrice;
      if (paid >= best.paid) continue;
      best.copies = copies;
      best.paid = paid;
    }
    return best;
  }

  private countPieces(): Float64Array {
    const counts = new Float64Array(this.sizes.length);
    if (!this.ranges || counts.length === 0) return counts;
    const { fewest, most } = this.ranges;
    for (let unit = 0; unit < fewest.length; unit++) {
      for (let copies = fewest[unit], last = -1; copies <= most[unit]; copies++) {
        const k = this.classOf(unit, copies);
        if (k < 0) break;
        if (k !== last) counts[(last = k)]++;
      }
    }
    for (const rule of this.problem.constraints.filter((each) => each instanceof GroupCap)) {
      this.countWithin(rule).forEach((count, k) => (counts[k] = Math.min(counts[k], count)));
    }
    return counts;
  }

  /** A machine is in one domain, so it holds no more of a group than the cap. Groups never go with copies. */
  private countWithin({ groups, caps }: GroupCap): Float64Array {
    const counts = new Float64Array(this.sizes.length);
    const seen = new Map<number, number>();
    for (let unit = 0; unit < this.tariffOf.length; unit++) {
      const k = this.classOf(unit, 1);
      if (k < 0) continue;
      // Which of several groups comes first depends on the order of the jobs, so such a unit counts in none.
      if (groups.starts[unit + 1] - groups.starts[unit] === 1) {
        const group = groups.items[groups.starts[unit]];
        const key = group * counts.length + k;
        const earlier = seen.get(key) ?? 0;
        if (earlier === caps[group]) continue;
        seen.set(key, earlier + 1);
      }
      counts[k]++;
    }
    return counts;
  }

  private shelve(kindSets: readonly Set<number>[]): Shelf[] {
    const { problem, starts } = this;
    const { capacities, kindOf } = problem;
    const slotsOf = unitsThatFit(problem);
    const keys = new Numbering<string>();
    const shelves: Shelf[] = [];
    const shelfFor = (machine: number): Shelf => {
      const [capacity, fitting] = [capacities[machine], slotsOf(machine)];
      const top = Math.floor((this.frame.peak * capacity) / this.frame.step);
      // Forgetting the slots only raises what a machine collects, which is sound.
      const slots = (fitting + 1) * (top + 1) <= MOST_CELLS ? fitting : Infinity;
      const tariffs = [...kindSets.keys()].filter((tariff) => kindSets[tariff].has(kindOf[machine]));
      const classes = tariffs.flatMap((t) =>
        Array.from({ length: starts[t + 1] - starts[t] }, (_, k) => starts[t] + k),
      );
      return (shelves[keys.of([capacity, slots, ...tariffs].join())] ??= {
        capacity,
        machines: [],
        top,
        slots,
        classes,
      });
    };
    const ofKind: (Shelf | undefined)[] = [];
    kindOf.forEach((kind, machine) => (ofKind[kind] ??= shelfFor(machine)).machines.push(machine));
    return shelves;
  }
}

/** For a machine: how many of the smallest units its slots and ceilings hold; Infinity if that is all of them. */
function unitsThatFit({ constraints }: PlacementProblem): (machine: number) => number {
  const limits = constraints
    .filter((each) => each instanceof Ceiling)
    .map(({ sizes, ceilings }) => ({ ascending: sizes.toSorted(), ceilings }));
  return (machine) =>
    limits.reduce((least, { ascending, ceilings }) => {
      let left = ceilings[machine] * (1 + ROW_MARGIN + ascending.length * Number.EPSILON);
      const fitting = ascending.findIndex((size) => (left -= size) < 0);
      return fitting < 0 ? least : Math.min(least, fitting);
    }, Infinity);
}

function checkFrame({ capacities, kinds }: PlacementProblem, { step, peak, isCapped, tariffs }: JobFrame): void {
  const largest = capacities.reduce((a, b) => Math.max(a, b));
  const arePositive = isListOf([step, peak], (value) => value > 1e-200 && value < 1e200);
  if (!arePositive || (peak * largest) / step >= MOST_CELLS || typeof isCapped !== "boolean") {
    throw new RangeError(`the step and the peak must be positive, and give at most ${MOST_CELLS} cells`);
  }
  const isTariff = (tariff: JobFrame["tariffs"][number] | null): boolean =>
    tariff !== null &&
    isListOf(tariff.kinds, (kind) => Number.isInteger(kind) && kind >= 0 && kind < kinds) &&
    isListOf(tariff.sizes, (size, k) => Number.isInteger(size) && size > (k === 0 ? -1 : tariff.sizes[k - 1]));
  if (!Array.isArray(tariffs) || !tariffs.every(isTariff)) {
    throw new RangeError("each tariff must have kinds of machine, and whole sizes that ascend from 0 up");
  }
}
