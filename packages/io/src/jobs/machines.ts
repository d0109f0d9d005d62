import type { Copy } from "@poi/bounds";
import type { Cell } from "../formats/grid.js";
import { MOST_MACHINES, withCommas } from "../limits.js";
import type { Entries } from "./entries.js";

export interface Machines {
  /** `assignment[i]` is job i's machine, counted from 0, or −1 if it has none. */
  readonly assignment: Int32Array;
  /** Given if the table has a row for each copy of a job: the copies beyond each job's first. */
  readonly extraCopies?: readonly Copy[];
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

/** How many machines there are, and the number of each. Their order does not depend on that of the rows. */
function numbering(
  names: readonly string[],
  expected: number | undefined,
  notes: string[],
): Omit<Machines, "assignment"> & { numberOf: (name: string) => number } {
  const numbered = names.every((name) => /^(?:0|[1-9]\d*)$/.test(name));
  const span = numbered ? names.reduce((most, name) => Math.max(most, Number(name) + 1), 0) : Infinity;
  const fromZero =
    expected === undefined ? span === 0 || (names.includes("0") && span <= MOST_MACHINES) : span <= expected;
  if (fromZero) {
    if (span > names.length && expected === undefined) {
      notes.push(`Counted machines 0 to ${span - 1}, of which ${withCommas(span - names.length)} hold no job.`);
    }
    return { machines: span, numberOf: Number };
  }
  const keyed = names.map((name) => ({ name, key: sortKey(name) })).sort((a, b) => (a.key < b.key ? -1 : 1));
  const places = new Map(keyed.map(({ name }, place) => [name, place]));
  return { machines: names.length, machineNames: [...places.keys()], numberOf: (name) => places.get(name) ?? -1 };
}

/** `expected` is the number of machines, if it is known. */
export function numberMachines(
  { machines: ofJob = [], extraCopies }: Entries,
  expected: number | undefined,
  notes: string[],
): Machines {
  const names = new Set(ofJob);
  for (const { machine } of extraCopies ?? []) names.add(machine);
  names.delete("");
  const { numberOf, ...machines } = numbering([...names], expected, notes);
  return {
    ...machines,
    assignment: new Int32Array(ofJob.length).map((_, job) => (ofJob[job] === "" ? -1 : numberOf(ofJob[job]))),
    ...(extraCopies && { extraCopies: extraCopies.map(({ job, machine }) => ({ job, machine: numberOf(machine) })) }),
  };
}
