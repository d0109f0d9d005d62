import { clip, counted, formatLoad, sentences } from "../format.js";
import type { Html } from "../html.js";
import type { PlanView } from "../plan-view.js";

const MOST_MOVES = 300;

export function movesSection(html: Html, view: PlanView): HTMLElement | undefined {
  const { moves: relocations, placed = [], names, moveCost } = view.plan;
  if (!relocations) return undefined;
  const moves = [...relocations, ...placed.map((placement) => ({ ...placement, from: null, adds: false }))];
  if (moves.length === 0) return html.section("Moves", "No job moves.");
  const listed = moves.slice(0, MOST_MOVES);
  const rateTexts = new Map(listed.map(({ job }) => [job, ""]));
  names?.forEach((name, job) => {
    if (rateTexts.has(name)) rateTexts.set(name, formatLoad(view.shareOf(job)));
  });
  const table = html.table(
    "Moves",
    [
      { heading: "Job", kind: "name" },
      { heading: "Rate", kind: "number" },
      { heading: "From", kind: "name" },
      { heading: "To", kind: "name" },
    ],
    listed.map(({ job, from, to, adds }) => [
      clip(job),
      rateTexts.get(job),
      from === null
        ? html.element("em", "new job")
        : `${view.machineName(from)}${adds ? ", which keeps its copy" : ""}`,
      view.machineName(to),
    ]),
  );
  const note = sentences(
    moveCost !== undefined && `The moves cost ${formatLoad(moveCost)} in all.`,
    moves.length > MOST_MOVES &&
      `The first ${MOST_MOVES} of ${counted(moves.length, "job")}. The plan saved as JSON lists them all.`,
  );
  return html.section("Moves", note, table);
}
