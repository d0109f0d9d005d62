import { counted, formatLoad, formatPercent, sentences } from "../format.js";
import type { Html } from "../html.js";
import { sum, type PlanView } from "../plan-view.js";

const MOST_ZONES = 12;

export function zonesSection(html: Html, view: PlanView): HTMLElement | undefined {
  const { plan, zones, ranking, levels } = view;
  const loadOf = (machines: readonly number[]): number => sum(machines.map((machine) => plan.loads[machine]));
  const capacityOf = (machines: readonly number[]): number => sum(machines.map((machine) => view.capacityOf(machine)));
  if (zones.length < 2 || zones.length === ranking.length || levels[ranking[0]] === 0) return undefined;
  const [load, capacity] = [loadOf(ranking), capacityOf(ranking)];
  const table = html.table(
    "Zones",
    [
      { heading: "Zone", kind: "name" },
      { heading: "Machines", kind: "number" },
      { heading: "Share of capacity", kind: "number" },
      { heading: "Share of load", kind: "number" },
      { heading: `Highest ${view.measure}`, kind: "number" },
    ],
    zones
      .slice(0, MOST_ZONES)
      .map(({ name, machines }) => [
        name,
        formatLoad(machines.length),
        formatPercent(capacityOf(machines) / capacity),
        formatPercent(loadOf(machines) / load),
        formatLoad(levels[machines[0]]),
      ]),
  );
  const note = sentences(
    zones.length > MOST_ZONES && `The ${MOST_ZONES} of ${counted(zones.length, "zone")} with the busiest machines.`,
  );
  return html.section("Zones", note, table);
}
