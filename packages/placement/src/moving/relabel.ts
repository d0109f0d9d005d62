// A plan made from scratch has many twins with the same loads. These find one with more of its jobs at home.
import { visitCopies } from "@poi/bounds";
import { NOWHERE } from "../guards/guard.js";
import type { Site } from "./site.js";

/** Changes the site's layout. Each of the two changes is left out if it breaks a rule. */
export function relabel(site: Site): void {
  const { layout } = site;
  for (const twinOf of [renameMachines, tradeEqualItems]) {
    const [before, strain] = [layout.machineOf.slice(), layout.strain];
    layout.arrange(twinOf(site));
    if (layout.strain > strain) layout.arrange(before);
  }
}

/** Renames machines within their kinds, greedily: first the pair that shares most jobs. */
function renameMachines({ layout, problem, task }: Site): Int32Array {
  const { machines, kindOf, machinesByKind, units } = problem;
  const homes = Array.from({ length: units.count }, (): number[] => []);
  visitCopies(task.current, (job, machine) => homes[units.unitOf[job]].push(machine));
  const shared = new Map<number, number>();
  layout.machineOf.forEach((from, item) => {
    for (const to of from === NOWHERE ? [] : homes[layout.unitOf[item]]) {
      const pair = from * machines + to;
      if (to !== NOWHERE && kindOf[to] === kindOf[from]) shared.set(pair, (shared.get(pair) ?? 0) + 1);
    }
  });

  const nameOf = new Int32Array(machines).fill(-1);
  const taken = new Uint8Array(machines);
  for (const [pair] of [...shared].sort((a, b) => b[1] - a[1])) {
    const [from, to] = [Math.floor(pair / machines), pair % machines];
    if (nameOf[from] >= 0 || taken[to]) continue;
    nameOf[from] = to;
    taken[to] = 1;
  }
  const spares = machinesByKind.starts.slice();
  for (let from = 0; from < machines; from++) {
    while (nameOf[from] < 0) {
      const spare = machinesByKind.items[spares[kindOf[from]]++];
      if (!taken[spare]) nameOf[from] = spare;
    }
  }
  return layout.machineOf.map((machine) => (machine === NOWHERE ? NOWHERE : nameOf[machine]));
}

/** Items of one rate can trade places with no change in the loads, so as many as can go home. */
function tradeEqualItems({ layout, tolls }: Site): Int32Array {
  const { rates, unitOf } = layout;
  const machineOf = layout.machineOf.slice();
  const homeOf = (item: number): number => tolls.homeOf(unitOf[item]);
  const away = Array.from(rates.keys()).filter((item) => ![NOWHERE, homeOf(item)].includes(machineOf[item]));
  away.sort((a, b) => rates[a] - rates[b]);
  const vacancies = new Int32Array(layout.machines);
  for (let start = 0, end = 0; start < away.length; start = end) {
    while (end < away.length && rates[away[end]] === rates[away[start]]) end++;
    const equal = away.slice(start, end);
    const places = equal.map((item) => machineOf[item]);
    for (const machine of places) vacancies[machine]++;
    const left: number[] = [];
    for (const item of equal) {
      const home = homeOf(item);
      if (home !== NOWHERE && vacancies[home] > 0) vacancies[(machineOf[item] = home)]--;
      else left.push(item);
    }
    let next = 0;
    for (const machine of places) {
      for (; vacancies[machine] > 0; vacancies[machine]--) machineOf[left[next++]] = machine;
    }
  }
  return machineOf;
}
