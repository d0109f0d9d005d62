// `--format`: the plan as a file that another system carries out.
import { type SavedPlan, type SystemName, loadSystemFormat, plansIn } from "@poi/io";
import { explained } from "./input.js";
import { formatPercentUp, warn } from "./terminal.js";

/** The file's text, or undefined if the system has nothing to do. The notes go to standard error. */
export async function systemText(saved: SavedPlan, format: SystemName): Promise<string | undefined> {
  const system = await loadSystemFormat(format);
  try {
    const { text, notes } = system.write(saved);
    notes.forEach(warn);
    return text;
  } catch (error) {
    throw explained(error, {});
  }
}

/** Where the file takes the summary's place, nothing else would say this. */
export function warnIfUncertified(saved: SavedPlan): void {
  const gaps = plansIn(saved).flatMap(({ status, gap }) => (status === "certified" ? [] : gap));
  if (gaps.length === 0) return;
  const widest = formatPercentUp(gaps.reduce((most, gap) => Math.max(most, gap)));
  warn(`Not certified: the plan keeps its rules, and is at most ${widest} above the best.`);
}
