import fc from "fast-check";
import { sum } from "./brute-force.js";

/** Sizes drawn evenly from a range, scaled to a mean load. */
export function drawn({ jobs, machines, meanLoad, low = 0.2, high = 0.5, seed = 1 }) {
  let state = 7919 * seed;
  const sizes = Array.from(
    { length: jobs },
    () => low + ((high - low) * (state = (state * 48271) % 2147483647)) / 2 ** 31,
  );
  const scale = (meanLoad * machines) / sum(sizes);
  return { rates: sizes.map((size) => size * scale), machines };
}

/** Few enough jobs for brute force, with ties, zeros and near-ties. */
export function smallInstances(scales) {
  const size = fc.oneof(
    fc.nat(12),
    fc.integer({ min: 1, max: 1e6 }).map((n) => n / 83_333),
  );
  return fc
    .tuple(fc.array(size, { maxLength: 8, size: "max" }), fc.integer({ min: 1, max: 4 }), fc.constantFrom(...scales))
    .map(([sizes, machines, scale]) => ({ rates: sizes.map((each) => each * scale), machines }));
}

export function jobsOnEach(assignment, machines) {
  const held = new Array(machines).fill(0);
  for (const machine of assignment) held[machine]++;
  return held;
}
