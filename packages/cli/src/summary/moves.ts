// The summary of a rebalance.
import { visitCopies } from "@poi/bounds";
import type { AnyPlanFile, PlacementPlanFile } from "@poi/io";
import { alignColumns, count, dim, formatNumber, formatPercentUp, green, shortName, yellow } from "../terminal.js";
import { type Column, groupsSummary } from "./groups.js";
import { type Fact, planSummary, valueLabel } from "./plan.js";

export type RebalancedFile = AnyPlanFile &
  Required<Pick<PlacementPlanFile, "moves" | "placed" | "milestones">> &
  Pick<PlacementPlanFile, "moveCost" | "dropped">;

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
function gainTable(plan: RebalancedFile, draining: number): string[] {
  const { milestones, expectedMaxLoad } = plan;
  const rest = milestones.filter(({ moves }) => moves >= draining);
  const gain = rest.length < 3 ? 0 : rest[0].expectedMaxLoad - expectedMaxLoad;
  if (gain <= 0) return [];
  const rows = rest.map(({ moves, expectedMaxLoad: value }) => [
    formatNumber(moves),
    formatNumber(value),
    moves > draining
      ? `${Math.floor((100 * (rest[0].expectedMaxLoad - value)) / gain + 1e-6)}%`
      : draining
        ? "drained"
        : "",
  ]);
  const heading = ["After moves", valueLabel(plan), "Share of the gain"];
  return ["", ...alignColumns([heading.map(dim), ...rows], [0, 1, 2])];
}

function moveList({ moves, placed, dropped = [] }: RebalancedFile): string[] {
  const all = [
    ...moves.map((move) => (move.adds ? { ...move, from: "(new copy)" } : move)),
    ...placed.map((job) => ({ ...job, from: "(new)" })),
    ...dropped.map((copy) => ({ ...copy, to: "(dropped)" })),
  ];
  if (all.length === 0) return [];
  const rows = all
    .slice(0, MOST_LISTED)
    .map(({ job, from, to }) => [job, from, to].map((name) => shortName(String(name))));
  const more =
    all.length > MOST_LISTED ? [dim(`  and ${formatNumber(all.length - MOST_LISTED)} more; --json lists all`)] : [];
  return ["", ...alignColumns([["Job", "From", "To"].map(dim), ...rows]), ...more];
}

export function emptyMachines(plan: AnyPlanFile): number {
  const used = new Set<number>();
  visitCopies(plan, (_, machine) => used.add(machine));
  return plan.machines - used.size;
}

/** Someone who has just added a machine will wonder why it got nothing. */
function idleNote(plan: RebalancedFile): string[] {
  const empty = emptyMachines(plan);
  if (empty === 0 || plan.status !== "certified" || plan.gap < 1e-6) return [];
  if (plan.machines - empty === plan.names.length) return [];
  const subject = `${count(empty, "machine")} ${empty === 1 ? "stays" : "stay"} empty`;
  return ["", `${subject}, since the plan is close enough without more moves. A lower --epsilon may change that.`];
}

/** `draining` is how many of the moves leave a drained machine. */
export function rebalanceSummary(
  plan: RebalancedFile,
  draining: number,
  maxMoves: number | undefined,
  verdict = verdictOf(plan, maxMoves),
): string[] {
  const newJobs = plan.placed.length > 0 ? `with ${count(plan.placed.length, "new job")} placed` : undefined;
  const before: Fact = ["Before the moves", formatNumber(plan.milestones[0].expectedMaxLoad), newJobs];
  const cost: Fact[] = plan.moveCost === undefined ? [] : [["The moves cost", formatNumber(plan.moveCost)]];
  return [
    ...planSummary(plan, plan.moves.length > 0 ? [before, ...cost] : [], verdict),
    ...gainTable(plan, draining),
    ...moveList(plan),
    ...idleNote(plan),
  ];
}

export function rebalancedGroupsSummary(plans: readonly RebalancedFile[], each: string, verdict?: string): string[] {
  const column = (heading: string, figureOf: (plan: RebalancedFile) => number): Column => ({
    heading,
    cells: plans.map((plan) => formatNumber(figureOf(plan))),
  });
  const columns = [
    column("Before", ({ milestones }) => milestones[0].expectedMaxLoad),
    column("Moves", ({ moves }) => moves.length),
    ...(plans[0].moveCost === undefined ? [] : [column("Their cost", ({ moveCost = 0 }) => moveCost)]),
  ];
  const moves = plans.reduce((sum, plan) => sum + plan.moves.length, 0);
  const listing = moves > 0 ? "; --json lists them" : "";
  return [...groupsSummary(plans, each, columns, verdict), "", `${count(moves, "move")} in all${listing}.`];
}
