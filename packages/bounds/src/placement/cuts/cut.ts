import { Numbering } from "../numbering.js";

/** The nondecreasing function that is `values[i]` from `loads[i]` on. The loads ascend from 0. */
export interface Steps {
  readonly loads: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** `count` machines of one capacity, each of which collects price·μ + φ(μ) at the load μ, where φ is `steps`. */
export interface CutClass {
  readonly capacity: number;
  readonly count: number;
  /** Not negative. */
  readonly price: number;
  readonly steps?: Steps;
}

/**
 * In every plan that keeps the rules, the machines together collect at least `total`; or they do after loads are
 * exchanged in a way that raises no objective. So cuts are used one at a time, and never added up. The classes cover
 * each machine once. Whoever makes a cut rounds `total` down and the steps up. `Infinity` says that no plan exists.
 */
export interface Cut {
  readonly total: number;
  readonly classes: readonly CutClass[];
}

/** Merges the machines that agree in capacity and price. */
export function classesOf(capacities: ArrayLike<number>, priceOf: (machine: number) => number): CutClass[] {
  const keys = new Numbering<string>();
  const classes: { capacity: number; count: number; price: number }[] = [];
  for (let machine = 0; machine < capacities.length; machine++) {
    const [capacity, price] = [capacities[machine], priceOf(machine)];
    (classes[keys.of(`${capacity} ${price}`)] ??= { capacity, count: 0, price }).count++;
  }
  return classes;
}

/** The last step that starts at or below the load. */
export function stepAt({ loads }: Steps, load: number): number {
  let [low, high] = [0, loads.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (loads[middle] <= load) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const isPrice = (price: number): boolean => price === 0 || (price > 1e-100 && price < 1e100);
