import { machineLoads } from "@poi/bounds";
import { lpt } from "@poi/ptas";
import type { Baseline } from "@poi/report";
import type { Answer, Outcome } from "./outcome.js";
import { writeWhole } from "./write-whole.js";

/** LPT stands in when the command has nothing else to set beside a plan for identical machines. */
function baselinesOf({ plan, baselines, verification }: Answer): Baseline[] {
  if (baselines) return baselines();
  if (verification?.status === "false" || plan.formatVersion === 2) return [];
  const { rates, machines, slots } = plan;
  return [{ label: "LPT", loads: machineLoads(rates, lpt({ rates, machines, slots }), machines) }];
}

export async function writeReport(path: string, { answers, each, title, history }: Outcome): Promise<void> {
  // The charts take longer to load than a small solve takes to run.
  const { renderReport } = await import("@poi/report");
  const groups = answers.map((answer) => ({ ...answer, name: answer.plan.name ?? "", baselines: baselinesOf(answer) }));
  await writeWhole(
    path,
    each === undefined ? renderReport({ ...groups[0], title, history }) : renderReport({ groups, title, each }),
  );
}
