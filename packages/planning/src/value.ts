import type { Objective } from "@poi/bounds";
import { expectedMax } from "@poi/prob";

export function largest(loads: Float64Array): number {
  return loads.reduce((most, load) => Math.max(most, load), 0);
}

export function valueOf(loads: Float64Array, objective: Objective): number {
  return objective === "poisson" ? expectedMax(loads) : largest(loads);
}
