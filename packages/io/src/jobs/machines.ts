import type { Cell } from "../formats/grid.js";
import { MOST_MACHINES, withCommas } from "../limits.js";

export interface Machines {
  /** `assignment[i]` is job i's machine, counted from 0, or −1 if it has none. */
  readonly assignment: Int32Array;
  readonly machines: number;
  /** Given unless the file counts machines from 0. */
  readonly machineNames?: readonly string[];
}

/** The machine that a cell names, or blank for none. */
export function machineIn(cell: Cell): string {
  // A data frame writes whole numbers as 3.0 once their column has a blank. A job that is moving is still where it was.
  const name = String(cell).replace(/^(\d+)\.0$| -> .*/, "$1");
  return /^(?:#?n\/a|null|nan|<none>|-1?)$/i.test(name) ? "" : name;
}

/** Pads numbers, so that "node2" sorts before "node10" in every locale. */
const sortKey = (name: string): string => `${name.replace(/\d+/g, (digits) => digits.padStart(16, "0"))}\0${name}`;

/** Numbers the machine of each job, in an order that does not depend on that of the rows. */
export function numberMachines(ofJob: readonly string[], expected: number | undefined, notes: string[]): Machines {
  const names = [...new Set(ofJob)].filter((name) => name !== "");
  const numbered = names.every((name) => /^(?:0|[1-9]\d*)$/.test(name));
  const span = numbered ? names.reduce((most, name) => Math.max(most, Number(name) + 1), 0) : Infinity;
  const fromZero = expected === undefined ? span === 0 || (names.includes("0") && span <= MOST_MACHINES) : span <= expected;
  const assign = (numberOf: (name: string) => number | undefined): Int32Array =>
    new Int32Array(ofJob.length).map((_, job) => (ofJob[job] === "" ? -1 : (numberOf(ofJob[job]) ?? -1)));

  if (fromZero) {
    if (span > names.length && expected === undefined) {
      notes.push(`Counted machines 0 to ${span - 1}, of which ${withCommas(span - names.length)} hold no job.`);
    }
    return { assignment: assign(Number), machines: span };
  }
  const keyed = names.map((name) => ({ name, key: sortKey(name) })).sort((a, b) => (a.key < b.key ? -1 : 1));
  const places = new Map(keyed.map(({ name }, place) => [name, place]));
  return { assignment: assign((name) => places.get(name)), machines: names.length, machineNames: [...places.keys()] };
}
