import { FileError } from "../file-error.js";
import { MOST_LOADS, withCommas } from "../limits.js";

/** Holds the limit's loads at ten bytes each. */
const LOOK_AHEAD_BYTES = 2 ** 29;
const LINE_FEED = 10;
/** Titles, headers and comments can be long lines too. */
const OTHER_LINES = { count: 20, share: 0.01 };

export function checkHistorySize(jobs: number, windows: number, bound?: "at least"): void {
  if (jobs * windows <= MOST_LOADS) return;
  throw new FileError(
    `${withCommas(jobs)} jobs by ${bound ? `${bound} ` : ""}${withCommas(windows)} windows are past the limit of ` +
      `${withCommas(MOST_LOADS)} loads in a history; use longer windows, or fewer`,
  );
}

/** A file's bytes, of which those still to come can be counted through, far quicker than they could be parsed. */
export class LookAhead implements AsyncIterable<Uint8Array> {
  private readonly held: Uint8Array[] = [];

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = this.held.pop() ?? (await this.read()));) yield chunk;
  }

  /** Refuses a wide table in text that is surely past the limit. Each of its rows has a delimiter for each job. */
  async checkWide(jobs: number): Promise<void> {
    let [bytes, lineStart, lines] = [0, 0, 0];
    for (let chunk; bytes < LOOK_AHEAD_BYTES && (chunk = await this.read()); bytes += chunk.length) {
      this.held.push(chunk);
      for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, end + 1)) {
        if (bytes + end - lineStart > jobs) lines++;
        lineStart = bytes + end + 1;
      }
      checkHistorySize(jobs, Math.floor(lines * (1 - OTHER_LINES.share)) - OTHER_LINES.count, "at least");
    }
    this.held.reverse();
  }

  private async read(): Promise<Uint8Array | undefined> {
    const next = await this.chunks.next();
    return next.done ? undefined : next.value;
  }
}
