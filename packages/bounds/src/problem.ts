import { expectedMax, overflowProbability } from "@poi/prob";
import { peel, type Peeling } from "@poi/rounding";
import { largest, type Profile } from "./loads.js";
import type { Objective } from "./plan.js";

/**
 * What is minimised: an objective, or the chance that some machine passes a capacity. Each grows with any load and
 * falls when two loads are brought closer, which is all that the bounds need.
 */
export type Measure = Objective | { readonly capacity: number };

export interface ProblemOptions {
  /** In any order. Finite and not negative. They are not copied, and must not change afterwards. */
  readonly rates: ArrayLike<number>;
  readonly machines: number;
  readonly slots?: number;
  /** Default `poisson`. */
  readonly measure?: Measure;
}

/** Covers the 1e-12 of `expectedMax`, and the rounding of the loads given to it. */
const VALUE_ERROR = 4e-12;
/** A chance of overflow has no dilation lemma, so the loads and the chance are each lowered. */
const LOAD_ERROR = 1e-14;
const CHANCE_ERROR = 1e-9;
/** Underflow leaves a smaller chance with no relative accuracy. */
const LEAST_CHANCE = 1e-300;
/** The limit of 1e15, with room for a total that was summed another way. */
const MOST_TOTAL_RATE = 2e15;

/** Jobs, machines and a measure, with the facts that every bound starts from. Each is computed when first used. */
export class Problem {
  readonly machines: number;
  readonly measure: Measure;
  /** Jobs of rate 0 change no load and fit in any slots left over, so the bounds ignore them. */
  readonly positiveJobs: number;
  /** Infinity if there is no limit, or if no plan that uses every machine can reach it. */
  readonly slots: number;
  readonly totalRate: number;
  readonly largestRate: number;
  /** Every load is a multiple of this, if the rates are whole numbers and the measure is the largest load; else 0. */
  readonly unit: number;
  private readonly rates: ArrayLike<number>;
  private sorted?: Float64Array;
  private peeled?: Peeling;

  /** @throws RangeError on a bad rate, total, measure or number of machines, or on too few slots. */
  constructor({ rates, machines, slots = Infinity, measure = "poisson" }: ProblemOptions) {
    if (!Number.isInteger(machines) || machines < 1) {
      throw new RangeError(`machines must be a whole number of at least 1, got ${machines}`);
    }
    if (!(slots >= 1 && slots === Math.floor(slots))) {
      throw new RangeError(`slots must be a whole number of at least 1, got ${slots}`);
    }
    if (rates.length > machines * slots) {
      throw new RangeError(`too few slots: ${rates.length} jobs do not fit on ${machines} machines with ${slots} each`);
    }
    if (!isMeasure(measure)) throw new RangeError('the measure must be "poisson", "deterministic" or a capacity');
    const { total, top, positive } = survey(rates);
    if (!(total <= MOST_TOTAL_RATE)) throw new RangeError("the total rate is past the limit of 1e15");
    this.rates = rates;
    this.machines = machines;
    this.measure = measure;
    this.positiveJobs = positive;
    this.slots = slots > positive - machines ? Infinity : slots;
    this.totalRate = total;
    this.largestRate = top;
    this.unit = measure === "deterministic" ? commonDivisor(rates) : 0;
  }

  /** The positive rates, largest first. Rates that were given so, in a Float64Array, are not copied. */
  get descending(): Float64Array {
    if (this.sorted) return this.sorted;
    const { rates } = this;
    const isSorted = rates instanceof Float64Array && isDescending(rates);
    this.sorted = (isSorted ? rates : Float64Array.from(rates).sort().reverse()).subarray(0, this.positiveJobs);
    return this.sorted;
  }

  /** The jobs that have a machine each in some best plan. With slots there are none: others may need the room. */
  get peeling(): Peeling {
    const { machines, slots } = this;
    const meanLoad = this.totalRate / machines;
    this.peeled ??=
      slots < Infinity || this.largestRate <= meanLoad
        ? { big: 0, machines, meanLoad }
        : peel(this.descending, machines);
    return this.peeled;
  }

  /**
   * The loads of the unpeeled machines lie here in some best plan (Observation 18). If two differed by more than
   * the largest job, a move or, with slots, a swap would bring them closer.
   */
  get loadRange(): { readonly low: number; readonly high: number } {
    const { big, meanLoad } = this.peeling;
    const reach = big < this.positiveJobs ? this.descending[big] : 0;
    const high = (meanLoad + reach) * (1 + LOAD_ERROR);
    const low = Math.max(this.slots < Infinity ? 0 : meanLoad / 2, meanLoad - reach) - LOAD_ERROR * high;
    return { low: Math.max(0, low), high };
  }

  /** The measure of a plan with these loads. */
  value(loads: ArrayLike<number>, counts?: ArrayLike<number>): number {
    const { measure } = this;
    if (measure === "deterministic") return largest(loads);
    return measure === "poisson" ? expectedMax(loads, counts) : overflowProbability(measure.capacity, loads, counts);
  }

  /** A bound on every plan that majorises the profile, which holds in floating point too. */
  boundFrom({ loads, counts }: Profile): number {
    const lowered = typeof this.measure === "string" ? loads : loads.map((load) => load * (1 - LOAD_ERROR));
    return this.roundDown(this.value(lowered, counts));
  }

  /** Lowers a computed bound by its numerical error, then raises it to the next value that a plan can have. */
  roundDown(bound: number): number {
    const { measure, unit } = this;
    if (unit > 0) return Math.ceil((bound * (1 - LOAD_ERROR)) / unit) * unit;
    // No value passes the total rate, but a mean load that underflows can be rounded up so far that a bound does.
    const capped = Math.min(bound, this.totalRate);
    if (typeof measure === "string") return capped * (1 - VALUE_ERROR);
    return Math.max(0, capped * (1 - CHANCE_ERROR) - LEAST_CHANCE);
  }
}

function isMeasure(measure: Measure | null): boolean {
  if (measure === "poisson" || measure === "deterministic") return true;
  return typeof measure?.capacity === "number" && !Number.isNaN(measure.capacity);
}

function survey(rates: ArrayLike<number>): { total: number; top: number; positive: number } {
  let total = 0;
  let lost = 0;
  let top = 0;
  let positive = 0;
  for (let job = 0; job < rates.length; job++) {
    const rate = rates[job];
    if (typeof rate !== "number" || !(rate >= 0 && rate < Infinity)) {
      throw new RangeError(`rates[${job}] must be a finite number of at least 0, got ${String(rate)}`);
    }
    if (rate > top) top = rate;
    if (rate > 0) positive++;
    const term = rate - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return { total, top, positive };
}

/** Whether no rate is above the one before it. */
export function isDescending(rates: Float64Array): boolean {
  for (let job = 1; job < rates.length; job++) if (rates[job] > rates[job - 1]) return false;
  return true;
}

/** The greatest common divisor of whole rates; 0 if any is a fraction. */
export function commonDivisor(rates: ArrayLike<number>): number {
  let divisor = 0;
  for (let job = 0; job < rates.length; job++) {
    let rest = rates[job];
    if (!Number.isInteger(rest)) return 0;
    while (divisor !== 1 && rest > 0) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}
