import type { RuleCosts } from "@poi/planning";
import type { Group } from "@poi/report";
import type { Outcome } from "./outcome.js";
import { writeWhole } from "./write-whole.js";

export async function writeReport(path: string, outcome: Outcome, ruleCosts?: RuleCosts): Promise<void> {
  const { answers, each, title, history } = outcome;
  // The charts take longer to load than a small solve takes to run.
  const [{ renderReport }, { setBeside }] = await Promise.all([import("@poi/report"), import("@poi/planning")]);
  const groups: Group[] = [];
  for (const { problem, rivals, ...answer } of answers) {
    const beside = answer.verification?.status === "false" ? {} : await setBeside(answer.plan, problem, rivals?.());
    groups.push({ ...answer, ...beside, name: answer.plan.name ?? "" });
  }
  await writeWhole(
    path,
    renderReport(each === undefined ? { ...groups[0], title, history, ruleCosts } : { groups, title, each }),
  );
}
