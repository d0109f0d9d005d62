import { NOWHERE } from "./guards/guard.js";
import type { Layout } from "./layout.js";

/**
 * A few changes to a layout, which are valued together before any is made. Change i makes `items[i]` a copy of
 * `units[i]` with `rates[i]` on `tos[i]`; the layout still has what it was. No item may be in a step twice.
 */
export class Step {
  size = 0;
  readonly items: Int32Array;
  readonly tos: Int32Array;
  readonly units: Int32Array;
  readonly rates: Float64Array;
  /** The step adds `shifts[i]` to the load of `machines[i]`, for i below `touched`. */
  touched = 0;
  readonly machines: Int32Array;
  readonly shifts: Float64Array;

  constructor(
    private readonly layout: Layout,
    mostChanges: number,
  ) {
    this.items = new Int32Array(mostChanges);
    this.tos = new Int32Array(mostChanges);
    this.units = new Int32Array(mostChanges);
    this.rates = new Float64Array(mostChanges);
    this.machines = new Int32Array(2 * mostChanges);
    this.shifts = new Float64Array(2 * mostChanges);
  }

  clear(): void {
    this.size = this.touched = 0;
  }

  has(item: number): boolean {
    for (let at = 0; at < this.size; at++) if (this.items[at] === item) return true;
    return false;
  }

  move(item: number, to: number): void {
    this.recast(item, to, this.layout.unitOf[item], this.layout.rates[item]);
  }

  recast(item: number, to: number, unit: number, rate: number): void {
    const at = this.size++;
    this.items[at] = item;
    this.tos[at] = to;
    this.units[at] = unit;
    this.rates[at] = rate;
    this.shift(this.layout.machineOf[item], -this.layout.rates[item]);
    this.shift(to, rate);
  }

  private shift(machine: number, load: number): void {
    if (machine === NOWHERE) return;
    const { machines, shifts, touched } = this;
    for (let at = 0; at < touched; at++) {
      if (machines[at] !== machine) continue;
      shifts[at] += load;
      return;
    }
    machines[touched] = machine;
    shifts[this.touched++] = load;
  }
}
