// The summary of a rebalance.
import type { Move, PlanFile } from "@poi/io";
import type { Milestone } from "@poi/planning";
import { type Fact, planSummary } from "./summary.js";
import { alignColumns, count, dim, formatNumber, formatPercentUp, green, shortName, yellow } from "./terminal.js";

export interface RebalancedFile extends PlanFile {
  readonly moves: readonly Move[];
  /** Where the new jobs go. */
  readonly placed: readonly Omit<Move, "from">[];
  readonly milestones: readonly Milestone[];
}

const MOST_LISTED = 10;

function verdictOf({ status, moves, gap, epsilon }: RebalancedFile, maxMoves: number | undefined): string {
  const made = moves.length === 0 ? "with no moves" : `after ${count(moves.length, "move")}`;
  if (status === "certified") {
    return `${green("Certified")}: ${made} the plan is proved to be within ${formatPercentUp(epsilon)} of the best.`;
  }
  const limit = maxMoves === undefined ? "The search ended" : `The limit is ${count(maxMoves, "move")}`;
  const cause = { "time-limit": "The time ran out", interrupted: "Interrupted", unproven: limit }[status];
  return `${yellow("Not certified")}. ${cause}; ${made} the plan is within ${formatPercentUp(gap)} of the best.`;
}

/** The gain is counted from the end of the draining, which is not done for gain. */
function gainTable({ milestones, expectedMaxLoad, objective }: RebalancedFile, draining: number): string[] {
  const rest = milestones.filter(({ moves }) => moves >= draining);
  const gain = rest[0].expectedMaxLoad - expectedMaxLoad;
  if (rest.length < 3 || gain <= 0) return [];
  const rows = rest.map(({ moves, expectedMaxLoad: value }) => [
    formatNumber(moves),
    formatNumber(value),
    moves > draining
      ? `${Math.floor((100 * (rest[0].expectedMaxLoad - value)) / gain + 1e-6)}%`
      : draining
        ? "drained"
        : "",
  ]);
  const heading = ["After moves", objective === "poisson" ? "Expected maximum" : "Largest load", "Share of the gain"];
  return ["", ...alignColumns([heading.map(dim), ...rows], [0, 1, 2])];
}

function moveList({ moves, placed }: RebalancedFile): string[] {
  const all = [...moves, ...placed.map((job) => ({ ...job, from: "(new)" }))];
  if (all.length === 0) return [];
  const rows = all
    .slice(0, MOST_LISTED)
    .map(({ job, from, to }) => [job, from, to].map((name) => shortName(String(name))));
  const more =
    all.length > MOST_LISTED ? [dim(`  and ${formatNumber(all.length - MOST_LISTED)} more; --json lists all`)] : [];
  return ["", ...alignColumns([["Job", "From", "To"].map(dim), ...rows]), ...more];
}

export const emptyMachines = ({ machines, assignment }: PlanFile): number =>
  machines - new Set(Array.from(assignment)).size;

/** Someone who has just added a machine will wonder why it got nothing. */
function idleNote(plan: RebalancedFile): string[] {
  const empty = emptyMachines(plan);
  if (empty === 0 || plan.status !== "certified" || plan.gap < 1e-6) return [];
  if (plan.machines - empty === plan.names.length) return [];
  const subject = `${count(empty, "machine")} ${empty === 1 ? "stays" : "stay"} empty`;
  return ["", `${subject}, since the plan is close enough without more moves. A lower --epsilon may change that.`];
}

/** `draining` is how many of the moves leave a drained machine. */
export function rebalanceSummary(plan: RebalancedFile, draining: number, maxMoves: number | undefined): string[] {
  const newJobs = plan.placed.length > 0 ? `with ${count(plan.placed.length, "new job")} placed` : undefined;
  const before: Fact = ["Before the moves", formatNumber(plan.milestones[0].expectedMaxLoad), newJobs];
  return [
    ...planSummary(plan, plan.moves.length > 0 ? [before] : [], verdictOf(plan, maxMoves)),
    ...gainTable(plan, draining),
    ...moveList(plan),
    ...idleNote(plan),
  ];
}
