// What the summary says of a plan from a history: what is proved of the past, and what is only measured of later.
import { LEAST_WINDOWS_TO_TEST, type HeldOut } from "@poi/bounds";
import type { AnyPlanFile, PlacementPlanFile } from "@poi/io";
import { type HistoryFlags, aimsAhead } from "../history.js";
import type { Answer } from "../outcome.js";
import { alignColumns, count, dim, formatNumber, formatPercent, formatPercentUp, green, yellow } from "../terminal.js";

const ENDINGS = {
  certified: "",
  unproven: "",
  "time-limit": " until the time ran out",
  interrupted: " until interrupted",
};

const LEAST_GAP_SHOWN = 1e-6;

const heldOutOf = (plan: AnyPlanFile): HeldOut | undefined => (plan as PlacementPlanFile).heldOut;
const roughly = (share: number): string => formatPercent(Number(share.toPrecision(2)));

/** In place of the usual verdict, if no proof was asked for. */
export function aheadVerdict(plans: readonly AnyPlanFile[], flags: HistoryFlags, moves?: number): string | undefined {
  if (!aimsAhead(flags)) return undefined;
  const ending = plans.map(({ status }) => ENDINGS[status]).find(Boolean) ?? "";
  const gap = formatPercentUp(plans.reduce((widest, plan) => Math.max(widest, plan.gap), LEAST_GAP_SHOWN));
  const subject = plans.length === 1 ? "this plan" : "each plan";
  const way = moves === undefined ? "" : `, with ${count(moves, "move")}`;
  return `Planned for later windows${ending}${way}. On the given ones, ${subject} is proved within ${gap} of the best.`;
}

function findingOf({ verdict, peak, meansOnlyPeak, uncertainty }: HeldOut): string[] {
  if (verdict === "no-gain") {
    return [`${yellow("The history does not help")}: it did not lower those peaks, so the plan uses the means alone.`];
  }
  const gain = `${roughly(1 - peak / meansOnlyPeak)} ± ${roughly(uncertainty / meansOnlyPeak)}`;
  if (verdict === "helps") return [`${green("The history helps")}: it lowered those peaks by ${gain}.`];
  return [
    `${yellow("The history may not help")}: it lowered those peaks by ${gain}, which could be chance.`,
    "Expect about as much as from the means alone. A longer history may settle it.",
  ];
}

function heldOutLines(plan: AnyPlanFile, windows: number): string[] {
  const heldOut = heldOutOf(plan);
  if (!heldOut) {
    const cause =
      windows < LEAST_WINDOWS_TO_TEST
        ? `that takes ${LEAST_WINDOWS_TO_TEST} windows or more`
        : "the run ended before the test";
    return [`${yellow("Not tested on later windows")}: ${cause}.`];
  }
  const trust =
    heldOut.trust > 0 ? `trusting it ${roughly(heldOut.trust)} of the way from the means` : "the best of those tried";
  return [
    `Plans from the first ${count(windows - heldOut.windows, "window")} had these mean peaks in the last ${formatNumber(heldOut.windows)}:`,
    ...alignColumns([
      ["From the history", formatNumber(heldOut.peak), dim(trust)],
      ["From the means alone", formatNumber(heldOut.meansOnlyPeak), ""],
    ]),
    ...findingOf(heldOut),
  ];
}

function groupsLine(plans: readonly AnyPlanFile[]): string {
  const share = (verdict?: HeldOut["verdict"]): string =>
    formatNumber(plans.filter((plan) => heldOutOf(plan)?.verdict === verdict).length);
  return (
    `On held-out windows the history helps in ${share("helps")} of ${count(plans.length, "group")}, ` +
    `may not in ${share("unclear")}, does not in ${share("no-gain")}, and is not tested in ${share()}.`
  );
}

/** What a history's figures speak of, and for a run that `isAhead`, what held-out windows showed. */
export function historyLines(answers: readonly Answer[], isAhead: boolean): string[] {
  const windows = answers[0].problem?.history?.windows;
  if (windows === undefined) return [];
  const scope = `The mean peak, the bound and the gap speak of the ${count(windows, "given window")} alone, and not of later ones.`;
  if (!isAhead) return ["", scope];
  const plans = answers.map(({ plan }) => plan);
  return ["", scope, ...(plans.length === 1 ? heldOutLines(plans[0], windows) : [groupsLine(plans)])];
}
