import type { Curve } from "./load-sum.js";

/** log(1 + e^h) is 0 below −REACH and h above REACH, to within 1e-7. */
const REACH = 16;
const CELLS_PER_HEIGHT = 32;
let softplusTable: Float64Array | undefined;

/**
 * Puts unequal machines on one scale. Machine j stands at the height (load − offsets[j]) ÷ widths[j], and load is
 * better off on the lower of two machines, until they are level.
 */
export class Gauge {
  constructor(
    readonly offsets: Float64Array,
    readonly widths: Float64Array,
  ) {}

  /** The height is load ÷ capacity. */
  static ofCapacities(capacities: Float64Array): Gauge {
    return new Gauge(new Float64Array(capacities.length), capacities);
  }

  heightOf(machine: number, load: number): number {
    return (load - this.offsets[machine]) / this.widths[machine];
  }

  /** The load that must go from one machine to another to level them; negative if it must go the other way. */
  shiftToLevel(from: number, to: number, loads: Float64Array): number {
    const { widths } = this;
    const drop = this.heightOf(from, loads[from]) - this.heightOf(to, loads[to]);
    return drop * widths[from] * (widths[to] / (widths[from] + widths[to]));
  }

  /** Whether shifting this much load brings two machines closer, and leaves both below where the first was. */
  isLevelledBy(from: number, to: number, loads: Float64Array, shift: number): boolean {
    const reach = 1 + Math.min(1, this.widths[to] / this.widths[from]);
    return shift > 0 && shift < reach * this.shiftToLevel(from, to, loads);
  }

  /** What shifting this much load takes off Σ width·height². */
  gainOf(from: number, to: number, loads: Float64Array, shift: number): number {
    return shift * (1 / this.widths[from] + 1 / this.widths[to]) * (2 * this.shiftToLevel(from, to, loads) - shift);
  }

  /** The gauge that reads as if each machine had `rise` more load for each unit of its capacity. */
  raisedBy(rise: number, capacities: Float64Array): Gauge {
    return new Gauge(
      this.offsets.map((offset, machine) => offset - rise * capacities[machine]),
      this.widths,
    );
  }

  /** A cost whose slope is about e^height below the height 0, and 1 above. With tiny widths it is the excess load. */
  softExcess(): Curve {
    const { offsets, widths } = this;
    const table = (softplusTable ??= new Float64Array(2 * REACH * CELLS_PER_HEIGHT + 2).map(
      (_, cell) => Math.log1p(Math.exp(cell / CELLS_PER_HEIGHT - REACH)) - Math.log1p(Math.exp(-REACH)),
    ));
    const cellsPerLoad = widths.map((width) => CELLS_PER_HEIGHT / width);
    return {
      at(load, machine) {
        const excess = load - offsets[machine];
        const place = excess * cellsPerLoad[machine] + REACH * CELLS_PER_HEIGHT;
        if (!(place > 0)) return 0;
        if (place >= 2 * REACH * CELLS_PER_HEIGHT) return excess;
        const cell = place | 0;
        return widths[machine] * (table[cell] + (place - cell) * (table[cell + 1] - table[cell]));
      },
    };
  }
}
