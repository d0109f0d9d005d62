import type { Break, PlanStatus } from "@poi/bounds";

const CAUSES = {
  "time-limit": "The time ran out",
  interrupted: "The run was interrupted",
  unproven: "The search ended",
};
const BREAKS_NAMED = 5;

/** The run ended with neither a plan that keeps the rules nor a proof that there is none. */
export class NoPlanError extends Error {
  override readonly name = "NoPlanError";

  constructor(
    readonly status: Exclude<PlanStatus, "certified">,
    /** Some of the ways in which the closest attempt broke the rules. */
    readonly breaks: readonly Break[],
  ) {
    // Each rule is named once before any is named twice.
    const firsts = breaks.filter((each, at) => breaks.findIndex(({ rule }) => rule === each.rule) === at);
    const named = [...new Set([...firsts, ...breaks])].slice(0, Math.max(firsts.length, BREAKS_NAMED));
    const lines = [...named.map(({ message }) => message), ...(named.length < breaks.length ? ["and more"] : [])];
    super(`${CAUSES[status]} with no plan that keeps the rules. The closest attempt broke:\n  ${lines.join("\n  ")}`);
  }
}
