import { machineLoads } from "@poi/bounds";
import { lpt } from "@poi/ptas";
import type { Baseline } from "@poi/report";
import type { Outcome } from "./outcome.js";
import { writeWhole } from "./write-whole.js";

/** LPT stands in when the command has nothing else to set beside its plan. */
function baselinesOf({ plan, baselines, verification }: Outcome): Baseline[] {
  if (baselines) return baselines();
  if (verification?.status === "false") return [];
  const { rates, machines, slots } = plan;
  return [{ label: "LPT", loads: machineLoads(rates, lpt({ rates, machines, slots }), machines) }];
}

export async function writeReport(path: string, outcome: Outcome): Promise<void> {
  // The charts take longer to load than a small solve takes to run.
  const { renderReport } = await import("@poi/report");
  await writeWhole(path, renderReport({ ...outcome, baselines: baselinesOf(outcome) }));
}
