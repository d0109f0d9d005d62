import { descendingOrder, inInputOrder, lptOfSorted } from "@poi/placement";
import { problemOf } from "./limits.js";
import type { Instance } from "./options.js";

/**
 * Largest job first, each to the lightest machine that has a free slot. `result[i]` is job i's machine.
 *
 * @throws InputError if the instance is invalid or past a limit.
 */
export function lpt(instance: Instance): Int32Array {
  problemOf(instance, "poisson");
  const { sorted, order } = descendingOrder(instance.rates);
  return inInputOrder(lptOfSorted(sorted, instance.machines, instance.slots ?? Infinity), order);
}
