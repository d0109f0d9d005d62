import type { Copy } from "@poi/bounds";
import { MOST_MACHINES, withCommas } from "../limits.js";
import type { Cell } from "../formats/grid.js";

export interface Machines {
  /** `assignment[i]` is job i's machine, counted from 0, or −1 if it has none. */
  readonly assignment: Int32Array;
  /** Given if the table has a row for each copy of a job: the copies beyond each job's first. */
  readonly extraCopies?: readonly Copy[];
  readonly machines: number;
  /** Given unless the file counts machines from 0. */
  readonly machineNames?: readonly string[];
}

/** Pads numbers, so that "node2" sorts before "node10" in every locale. */
const sortKey = (name: string): string => `${name.replace(/\d+/g, (digits) => digits.padStart(16, "0"))}\0${name}`;

/** Gathers a column of machines, one row at a time. */
export class MachineColumn {
  private readonly ids = new Map<string, number>();
  private readonly idOfJob: number[] = [];

  add(cell: Cell): void {
    // A data frame writes whole numbers as 3.0 once their column has a blank.
    const name = String(cell).replace(/^(\d+)\.0$/, "$1");
    const isBlank = /^(?:|#?n\/a|null|-1?)$/i.test(name);
    if (!isBlank && !this.ids.has(name)) this.ids.set(name, this.ids.size);
    this.idOfJob.push(this.ids.get(name) ?? -1);
  }

  /** Drops the last row if it can be a total: it has no machine, or a sheet summed the machines' numbers as well. */
  dropTotal(): boolean {
    const id = this.idOfJob.at(-1) ?? -1;
    if (id < 0) return true;
    const names = [...this.ids.keys()];
    const others = this.idOfJob.slice(0, -1).filter((other) => other >= 0);
    const sum = others.reduce((total, other) => total + Number(names[other]), 0);
    if (sum !== Number(names[id]) || others.includes(id)) return false;
    this.idOfJob.pop();
    return this.ids.delete(names[id]);
  }

  /** The machines of the first `jobs` rows. Their order does not depend on that of the rows. */
  finish(jobs: number, expected: number | undefined, notes: string[]): Machines {
    const names = [...this.ids.keys()];
    const numbered = names.every((name) => /^(?:0|[1-9]\d*)$/.test(name));
    const span = numbered ? names.reduce((most, name) => Math.max(most, Number(name) + 1), 0) : Infinity;
    const fromZero =
      expected === undefined ? span === 0 || (this.ids.has("0") && span <= MOST_MACHINES) : span <= expected;
    const assign = (machineOfId: ArrayLike<number>): Int32Array =>
      new Int32Array(jobs).map((_, job) => (this.idOfJob[job] < 0 ? -1 : machineOfId[this.idOfJob[job]]));

    if (fromZero) {
      if (span > names.length && expected === undefined) {
        notes.push(`Counted machines 0 to ${span - 1}, of which ${withCommas(span - names.length)} hold no job.`);
      }
      return { assignment: assign(names.map(Number)), machines: span };
    }
    const keys = names.map(sortKey);
    const order = [...names.keys()].sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
    const places = new Int32Array(names.length);
    order.forEach((id, place) => (places[id] = place));
    return { assignment: assign(places), machines: names.length, machineNames: order.map((id) => names[id]) };
  }
}
