import { transitionPoint3 } from "@poi/prob";
import { detScheduling } from "./det-scheduling.js";
import type { PaperCase } from "./details.js";
import { dpScheduling } from "./dp-scheduling.js";
import { scheduleCase2, scheduleCase4, scheduleCase5 } from "./transition-cases.js";
import type { Workspace } from "./workspace.js";

/** Algorithm 1, lines 6–25, in the given case. `override` replaces δ in whichever procedure rounds. */
export function poiScheduling(
  workspace: Workspace,
  branch: Exclude<PaperCase, 0>,
  epsilon: number,
  override?: number,
): Promise<void> {
  const { delta, machines, meanLoad } = workspace.details;
  switch (branch) {
    case 1:
      return detScheduling(workspace, epsilon / 5, override);
    case 2:
      return scheduleCase2(workspace, delta);
    case 3: {
      // Only the proof uses t₃, and outside the case's range it means nothing.
      const t3 = transitionPoint3(machines, meanLoad);
      if (t3 > 0 && t3 < Infinity) workspace.record({ transitionPoint: t3 });
      return detScheduling(workspace, epsilon / 5, override);
    }
    case 4:
      return scheduleCase4(workspace, delta);
    case 5:
      return scheduleCase5(workspace, delta);
    case "dp":
      return dpScheduling(workspace, epsilon, override);
  }
}
