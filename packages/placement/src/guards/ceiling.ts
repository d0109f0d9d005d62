import type { Ceiling } from "@poi/bounds";
import { NOWHERE, type Guard } from "./guard.js";

/** Half of what the plain check forgives, so that a last digit never makes this guard the more lenient. */
const ROUNDING = 2 * Number.EPSILON;
const STEPS_PER_SIZE = 2 ** 24;
/** The strain of the smallest excess. It keeps a search from lingering just above a ceiling. */
const LEAST_STRAIN = 1 / 16;

/** The strain is what the machines hold above their ceilings, in mean sizes. */
export class CeilingGuard implements Guard {
  private readonly sizes: Float64Array;
  private readonly ceilings: Float64Array;
  /** A machine holds `used + lost`. The second keeps what rounding drops, so millions of moves leave no drift. */
  private readonly used: Float64Array;
  private readonly lost: Float64Array;
  private readonly strains: Float64Array;
  /** The units on each machine that have a size. */
  private readonly held: Int32Array;
  private readonly step: number;

  constructor({ sizes, ceilings }: Pick<Ceiling, "sizes" | "ceilings">) {
    this.sizes = sizes;
    this.ceilings = ceilings.map((ceiling) => ceiling * (1 + ROUNDING));
    this.used = new Float64Array(ceilings.length);
    this.lost = new Float64Array(ceilings.length);
    this.strains = new Float64Array(ceilings.length);
    this.held = new Int32Array(ceilings.length);
    const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.reduce((count, size) => count + +(size > 0), 0);
    this.step = Math.max(mean / STEPS_PER_SIZE, Number.MIN_VALUE);
  }

  move(unit: number, from: number, to: number): number {
    const size = this.sizes[unit];
    if (size === 0) return 0;
    return (from === NOWHERE ? 0 : this.add(from, -size)) + (to === NOWHERE ? 0 : this.add(to, size));
  }

  private add(machine: number, size: number): number {
    const { used, lost, strains } = this;
    const sum = used[machine] + size;
    const part = sum - used[machine];
    lost[machine] += used[machine] - (sum - part) + (size - part);
    used[machine] = sum;
    if ((this.held[machine] += size > 0 ? 1 : -1) === 0) used[machine] = lost[machine] = 0;

    const excess = used[machine] + lost[machine] - this.ceilings[machine];
    const before = strains[machine];
    strains[machine] = excess > 0 ? LEAST_STRAIN + Math.round(excess / this.step) / STEPS_PER_SIZE : 0;
    return strains[machine] - before;
  }
}
