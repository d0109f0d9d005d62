import type { Copy, PlacementProblem } from "@poi/bounds";
import { NOWHERE, type Guard } from "./guard.js";

/** What one rebalancing may not do, beyond the problem's rules. */
export interface Restrictions {
  /** Jobs, and the machines on which they must stay. */
  readonly pinned: readonly Copy[];
  /** Jobs, and machines on which they may not be. */
  readonly barred: readonly Copy[];
}

/** The strain is the number of restrictions that are broken. */
export class RestrictionGuard implements Guard {
  private readonly pins: (Int32Array | undefined)[];
  private readonly bars: (Int32Array | undefined)[];

  constructor({ units }: PlacementProblem, { pinned, barred }: Restrictions) {
    const byUnit = (places: readonly Copy[]): (Int32Array | undefined)[] => {
      const sets = Array.from<Set<number> | undefined>({ length: units.count });
      for (const { job, machine } of places) (sets[units.unitOf[job]] ??= new Set()).add(machine);
      return sets.map((set) => set && Int32Array.from(set));
    };
    this.pins = byUnit(pinned);
    this.bars = byUnit(barred);
  }

  move(unit: number, from: number, to: number): number {
    return this.strainAt(unit, to) - this.strainAt(unit, from);
  }

  choicesOf(unit: number): Int32Array | undefined {
    return this.pins[unit];
  }

  private strainAt(unit: number, machine: number): number {
    const [pins, bars] = [this.pins[unit], this.bars[unit]];
    if (machine === NOWHERE) return 0;
    return (pins ? pins.length - +pins.includes(machine) : 0) + (bars ? +bars.includes(machine) : 0);
  }
}
