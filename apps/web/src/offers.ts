// The page starts simple. A part marked `data-for` appears when the files that were read call for it.
import type { Reading, SideFiles } from "./messages.js";
import { describeSettings, isRebalancing } from "./settings.js";

function offer(need: string, isCalledFor: boolean): void {
  for (const part of document.querySelectorAll<HTMLElement>(`[data-for="${need}"]`)) part.hidden = !isCalledFor;
}

/** A file that could not be read may lack only its rates or its history, so those are offered for it too. */
export function showOffers(reading: Reading | undefined, files: SideFiles): void {
  const survey = reading && "contents" in reading.result ? reading.result : undefined;
  const isTable = reading !== undefined && (survey?.contents ?? "jobs") === "jobs";
  const hasHistory = survey?.contents === "history" || files.history !== undefined;
  const isAssigned = survey?.isAssigned ?? false;
  const needed = (hasHistory || files.rates ? 1 : 2) + Number(isAssigned);
  offer("jobs", reading !== undefined);
  offer("table", isTable);
  offer("columns", isTable && reading.columns.length > needed);
  offer("history", reading !== undefined && survey?.contents !== "history");
  offer("fresh-rates", !survey || isAssigned || files.rates !== undefined);
  offer("rates", !hasHistory);
  offer("assigned", isAssigned);
  offer("rebalancing", isRebalancing());
  describeSettings(hasHistory);
}
