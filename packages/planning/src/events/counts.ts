import { InputError, LIMITS } from "@poi/ptas";
import { scramble } from "../scramble.js";

/** At 28 bytes each, under 1 GiB. */
const MOST_CELLS = 2 ** 25;

/** The range of `Date`. */
const LATEST_TIME = 8.64e15;

/**
 * Events counted by key and window, in any order. Windows are whole multiples of their length from
 * 1970-01-01T00:00Z. Memory follows the pairs of a key and a window that hold an event, here called cells.
 */
export class EventCounts {
  private readonly indexOfKey = new Map<string, number>();
  private readonly keyList: string[] = [];
  /** Three numbers a cell: key, window, count. */
  private cells = new Float64Array(3 * 512);
  private cellCount = 0;
  /** Open addressing, at most half full. Holds a cell's index plus 1. */
  private table = new Int32Array(1024);
  private first = Infinity;
  private last = -Infinity;
  private eventCount = 0;

  constructor(readonly windowMilliseconds: number) {
    if (!(windowMilliseconds >= 1 && windowMilliseconds <= LATEST_TIME)) {
      throw new InputError(`A window must last from 1 to ${LATEST_TIME} milliseconds, got ${windowMilliseconds}`);
    }
  }

  /** In order of first appearance. */
  get keys(): readonly string[] {
    return this.keyList;
  }

  get events(): number {
    return this.eventCount;
  }

  /** From the first event's window to the last's, empty ones included. */
  get windows(): number {
    return this.eventCount === 0 ? 0 : this.last - this.first + 1;
  }

  /** When the first window begins, in milliseconds since 1970. */
  get start(): number {
    return this.first * this.windowMilliseconds;
  }

  /** Counts one event, or `count` of them. `time` is in milliseconds since 1970. A count of 0 still extends the log. */
  add(key: string, time: number, count = 1): void {
    if (!Number.isSafeInteger(count) || count < 0)
      throw new InputError(`A count of events must be a whole number of at least 0, got ${count}`);
    if (!(Math.abs(time) <= LATEST_TIME)) throw new InputError(`An event's time must be a valid date, got ${time}`);
    const window = Math.floor(time / this.windowMilliseconds);
    const index = this.indexOfKey.get(key) ?? this.addKey(key);
    this.first = Math.min(this.first, window);
    this.last = Math.max(this.last, window);
    if (count === 0) return;
    let slot = this.slotOf(index, window);
    if (this.table[slot] === 0) {
      if (3 * this.cellCount === this.cells.length) {
        this.grow();
        slot = this.slotOf(index, window);
      }
      this.cells[3 * this.cellCount] = index;
      this.cells[3 * this.cellCount + 1] = window;
      this.table[slot] = ++this.cellCount;
    }
    this.cells[3 * this.table[slot] - 1] += count;
    this.eventCount += count;
  }

  /** The events of `keys[key]` in a window. The first window is 0. */
  count(key: number, window: number): number {
    const cell = this.table[this.slotOf(key, this.first + window)];
    return cell === 0 ? 0 : this.cells[3 * cell - 1];
  }

  /** Visits each count above 0, in no set order. */
  forEach(visit: (key: number, window: number, count: number) => void): void {
    const { cells } = this;
    for (let at = 0; at < 3 * this.cellCount; at += 3) visit(cells[at], cells[at + 1] - this.first, cells[at + 2]);
  }

  private addKey(key: string): number {
    if (this.keyList.length === LIMITS.jobs) throw new InputError(`The log is past the limit of ${LIMITS.jobs} keys`);
    // A substring keeps alive the whole text that it was cut from; a copy lets that piece of the log go.
    const copy = key.split("").join("");
    this.indexOfKey.set(copy, this.keyList.length);
    return this.keyList.push(copy) - 1;
  }

  /** The slot that holds this cell, or the empty one where it belongs. */
  private slotOf(key: number, window: number): number {
    const { cells, table } = this;
    const mask = table.length - 1;
    let slot = scramble(scramble(key) + (window | 0)) & mask;
    for (let cell = table[slot]; cell !== 0; cell = table[slot]) {
      if (cells[3 * cell - 3] === key && cells[3 * cell - 2] === window) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    if (this.cellCount === MOST_CELLS) {
      throw new InputError(`The log is past the limit of ${MOST_CELLS} pairs of key and window; use a longer window`);
    }
    const cells = new Float64Array(2 * this.cells.length);
    cells.set(this.cells);
    this.cells = cells;
    this.table = new Int32Array(2 * this.table.length);
    for (let cell = 0; cell < this.cellCount; cell++) {
      this.table[this.slotOf(cells[3 * cell], cells[3 * cell + 1])] = cell + 1;
    }
  }
}

export function checkHasEvents(counts: EventCounts): void {
  if (counts.events === 0) throw new InputError("The log has no events");
}
