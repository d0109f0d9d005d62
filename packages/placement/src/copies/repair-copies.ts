import type { Pause, PlacementProblem } from "@poi/bounds";
import type { Layout } from "../layout.js";
import type { Neighbourhood } from "../neighbourhoods/neighbourhood.js";
import { Reliefs } from "../neighbourhoods/reliefs.js";
import type { Random } from "../random.js";
import { repair } from "../repair.js";
import { Recasts } from "./recasts.js";

/** As `repair`. Where moves alone fail, it also changes the numbers of copies, which it chooses with no eye on load. */
export async function repairWithCopies(
  layout: Layout,
  problem: PlacementProblem,
  random: Random,
  proposals: number,
  pause?: Pause,
): Promise<boolean> {
  if (await repair(layout, random, proposals, pause)) return true;
  if (problem.mostCopies <= 0) return false;
  const [reliefs, recasts] = [new Reliefs(layout, random), new Recasts(layout, problem, random)];
  const either: Neighbourhood = {
    mostChanges: Math.max(reliefs.mostChanges, recasts.mostChanges),
    propose: (step) => (random.below(2) === 0 ? reliefs : recasts).propose(step),
    record: (step) => reliefs.record(step),
  };
  return repair(layout, random, proposals, pause, either);
}
