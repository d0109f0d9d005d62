import { NOWHERE, type Guard } from "../guards/guard.js";

const END = -1;

/** Keeps a unit's copies on different machines. The strain is the number that share a machine with an earlier one. */
export class CopyGuard implements Guard {
  /** For each unit: its copies that are on a machine. */
  readonly counts: Int32Array;
  /** Each unit's copies form a list of nodes, from `first` through `next`. So do the unused nodes, from `unused`. */
  private readonly first: Int32Array;
  private readonly next: number[] = [];
  private readonly machineAt: number[] = [];
  private unused = END;

  constructor(units: number) {
    this.counts = new Int32Array(units);
    this.first = new Int32Array(units).fill(END);
  }

  move(unit: number, from: number, to: number): number {
    const { next, machineAt } = this;
    let moving = END;
    let left = 0;
    let met = 0;
    for (let node = this.first[unit]; node !== END; node = next[node]) {
      if (machineAt[node] === to) met = 1;
      else if (machineAt[node] !== from) continue;
      else if (moving === END) moving = node;
      else left = 1;
    }
    if (from === NOWHERE) moving = this.add(unit);
    machineAt[moving] = to === NOWHERE ? this.removeFirst(unit) : to;
    return met - left;
  }

  has(unit: number, machine: number): boolean {
    for (let node = this.first[unit]; node !== END; node = this.next[node]) {
      if (this.machineAt[node] === machine) return true;
    }
    return false;
  }

  /** Writes the machine of each of the unit's copies. */
  listMachines(unit: number, into: Int32Array): void {
    for (let node = this.first[unit], at = 0; node !== END; node = this.next[node]) into[at++] = this.machineAt[node];
  }

  /** Returns the new node. */
  private add(unit: number): number {
    const node = this.unused === END ? this.next.push(END) - 1 : this.unused;
    this.unused = this.next[node];
    this.next[node] = this.first[unit];
    this.counts[unit]++;
    return (this.first[unit] = node);
  }

  /** Returns the machine that the node held. */
  private removeFirst(unit: number): number {
    const node = this.first[unit];
    this.first[unit] = this.next[node];
    this.next[node] = this.unused;
    this.unused = node;
    this.counts[unit]--;
    return this.machineAt[node];
  }
}
