import type { RuleCosts } from "@poi/planning";
import type { RunFlags } from "../flags.js";
import type { Answer } from "../outcome.js";
import { withSolver } from "./solver.js";
import { watching } from "./watch.js";

const MOST_SECONDS = 10;

/** What the rules cost a single plan. It takes further solves, which get what the time limit has left. */
export async function ruleCostsOf(answers: readonly Answer[], flags: RunFlags): Promise<RuleCosts | undefined> {
  const [{ plan, problem }] = answers;
  const timeLimitSeconds = Math.min(MOST_SECONDS, flags.timeLimit - process.uptime());
  if (plan.formatVersion === 1 || plan.name !== undefined || !problem) return undefined;
  if (plan.status === "interrupted" || timeLimitSeconds <= 0) return undefined;
  const { ruleCosts } = await import("@poi/planning");
  return watching((signal, show) => {
    show(() => "finding what the rules cost");
    return withSolver(flags.backend, [problem], signal, (backend) =>
      ruleCosts({ ...plan, history: problem.history }, plan, { backend, signal, timeLimitSeconds }),
    );
  });
}
