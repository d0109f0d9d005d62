import type { PlacementObjective } from "@poi/bounds";
import type { Html } from "../html.js";

const NOTES: Partial<Record<PlacementObjective, string>> = {
  poisson:
    "These figures take each job's arrivals as Poisson and independent of the others'. " +
    "Bursts, or jobs that rise together, can make the real maximum higher.",
  history: "The value, the bound and the gap are about the windows of this history alone. Later windows may differ.",
};

/** What the figures take for granted. */
export function modelNote(html: Html, objective: PlacementObjective): HTMLElement | undefined {
  return NOTES[objective] === undefined ? undefined : html.element("p.note.model", NOTES[objective]);
}
