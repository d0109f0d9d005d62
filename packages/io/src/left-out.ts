import { quoted } from "./file-error.js";
import { withCommas } from "./limits.js";

/** Counts one kind of thing that a reader passes over, so that a single sentence can tell of them all. */
export class LeftOut {
  private count = 0;
  private first = "";

  /** `one` and `many` follow a number, as in "1 comment" and "3 comments". */
  constructor(
    private readonly one: string,
    private readonly many: string,
  ) {}

  /** `which` is its row, or its text. */
  add(which: number | string): void {
    if (this.count++ === 0) this.first = typeof which === "number" ? `row ${which}` : quoted(which);
  }

  get notes(): string[] {
    if (this.count === 0) return [];
    if (this.count === 1) return [`Left out 1 ${this.one} (${this.first}).`];
    return [`Left out ${withCommas(this.count)} ${this.many} (the first is ${this.first}).`];
  }
}
