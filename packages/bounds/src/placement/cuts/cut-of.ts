import type { Pause } from "../../price-grid.js";
import type { CutPrices } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { classesOf, type Cut } from "./cut.js";
import { jobPriceCut } from "./job-prices.js";
import { machinePriceCut } from "./machine-prices.js";
import { pigeonholeCut } from "./pigeonhole.js";

/** The inequality that some prices prove. @throws RangeError if they are malformed. */
export async function cutOf(problem: PlacementProblem, prices: CutPrices | null, pause: Pause): Promise<Cut> {
  switch (prices?.kind) {
    case "total":
      return { total: 0, classes: classesOf(problem.capacities, () => 0) };
    case "pigeonhole":
      return pigeonholeCut(problem, prices);
    case "job-prices":
      return jobPriceCut(problem, prices, pause);
    case "machine-prices":
      return machinePriceCut(problem, prices, pause);
    default:
      throw new RangeError("a cut is of no known kind");
  }
}
