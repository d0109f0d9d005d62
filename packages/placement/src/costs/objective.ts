// An objective on mean loads, in the two forms that the search can use: a gauge to level by, and a curve to anneal on.
import type { PlacementProblem } from "@poi/bounds";
import { Gauge } from "./gauge.js";
import { peakGauge } from "./peak-gauge.js";

export type Fleet = Pick<PlacementProblem, "objective" | "capacities">;

/** The width of a kink, as a share of the load. */
const KINK = 1e-12;

export function largestFullness(loads: Float64Array, capacities: Float64Array): number {
  return loads.reduce((most, load, machine) => Math.max(most, load / capacities[machine]), 0);
}

/** The gauge by which to level loads that are near these. */
export function levellingGauge({ objective, capacities }: Fleet, loads: Float64Array): Gauge {
  const isUneven = objective === "poisson" && capacities.some((capacity) => capacity !== capacities[0]);
  return isUneven && loads.some((load) => load > 0) ? peakGauge(loads, capacities) : Gauge.ofCapacities(capacities);
}

/**
 * A gauge whose `softExcess`, summed over the machines, follows the objective near these loads, which must not all be
 * 0. Raised by some amount, it follows the objective near a plan that is better by that much.
 */
export function costGauge({ objective, capacities }: Fleet, loads: Float64Array): Gauge {
  if (objective === "poisson") return peakGauge(loads, capacities);
  const top = largestFullness(loads, capacities);
  return new Gauge(
    capacities.map((capacity) => top * capacity),
    capacities.map((capacity) => KINK * top * capacity),
  );
}
