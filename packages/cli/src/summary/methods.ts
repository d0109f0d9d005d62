// The summary of a comparison.
import type { PlacementMethodResult } from "@poi/planning";
import type { NamedPlan } from "../outcome.js";
import { alignColumns, bold, dim, formatBound, formatNumber, formatPercent, safe } from "../terminal.js";
import { groupsSummary } from "./groups.js";
import { formatGap, headlineOf, percentileOf, valueLabel } from "./plan.js";

interface Compared {
  readonly plan: NamedPlan;
  /** The plan's own comes first. */
  readonly methods: readonly PlacementMethodResult[];
}

export const METHOD_LABELS: Record<PlacementMethodResult["method"], string> = {
  poi: "poi",
  greedy: "Greedy, by the rules",
  "two-step": "Copy, then pack",
  lpt: "LPT",
  graham: "Graham's rule",
  "round-robin": "Round robin",
  hashing: "Hashing",
};

function excessOf({ expectedMaxLoad, breaks }: PlacementMethodResult, { expectedMaxLoad: own }: NamedPlan): string {
  const excess = own > 0 ? expectedMaxLoad / own - 1 : 0;
  const difference = Math.abs(excess) < 1e-9 ? "the same" : `${excess > 0 ? "+" : ""}${formatPercent(excess)}`;
  return breaks === undefined ? difference : `* ${difference}`;
}

export function comparisonSummary({ plan, methods }: Compared): string[] {
  const noisy = plan.objective === "poisson";
  const heading = [valueLabel(plan), ...(noisy ? ["Largest mean", "99th percentile"] : []), "Against poi"];
  const rows = methods.map((result) => {
    const { method, expectedMaxLoad, largestMeanLoad, loads } = result;
    const figures = [expectedMaxLoad, ...(noisy ? [largestMeanLoad, percentileOf(plan, loads)] : [])];
    return [METHOD_LABELS[method], ...figures.map(formatNumber), method === "poi" ? "" : excessOf(result, plan)];
  });
  const breaks = methods.flatMap(({ method, breaks }) =>
    breaks ? `* ${METHOD_LABELS[method]} breaks ${safe(breaks)}` : [],
  );
  const proof = plan.status === "certified" ? "is certified" : "is not certified";
  const none = breaks.length > 0 ? "No plan that keeps the rules" : "No plan";
  return [
    bold(headlineOf(plan)),
    "",
    ...alignColumns([["", ...heading].map(dim), ...rows], [1, 2, 3, 4]),
    ...(breaks.length > 0 ? ["", ...breaks] : []),
    "",
    `${none} is below ${formatBound(plan.lowerBound)}. The poi plan ${proof}, with a gap of ${formatGap(plan)}.`,
  ];
}

export function comparedGroupsSummary(groups: readonly Compared[], each: string): string[] {
  const baselines = new Set(groups.flatMap(({ methods }) => methods.slice(1).map(({ method }) => method)));
  const columns = [...baselines].map((baseline) => ({
    heading: METHOD_LABELS[baseline],
    cells: groups.map(({ plan, methods }) => {
      const result = methods.find(({ method }) => method === baseline);
      return result ? excessOf(result, plan) : "";
    }),
  }));
  const isMarked = groups.some(({ methods }) => methods.some(({ breaks }) => breaks));
  const plans = groups.map(({ plan }) => plan);
  return [...groupsSummary(plans, each, columns), ...(isMarked ? ["", "* breaks a rule; --json says which"] : [])];
}
