// Writes cells straight to bytes. Building each row as a string would cost more than reading and solving together.
import { shieldFormula } from "../formulas.js";
import type { Columns, PlanTable } from "./plan-table.js";

const [LINE_FEED, POINT, ZERO] = Array.from("\n.0", (mark) => mark.charCodeAt(0));

/** Other delimiters are quoted too: a spreadsheet set to split at semicolons would find a formula in `a;=1+1`. */
function fieldOf(cell: string): string {
  const text = shieldFormula(cell);
  return /^ | $|[\t;|,"\r\n\ufeff]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Whether `fieldOf` leaves a character of ASCII alone, at either end of a cell and between them. */
const isLeftAlone = (around: string): Uint8Array =>
  new Uint8Array(128).map((_, code) => {
    const text = around + String.fromCharCode(code) + around;
    return Number(fieldOf(text) === text && text !== "'");
  });
const [PLAIN_AT_END, PLAIN_INSIDE] = ["", "a"].map(isLeftAlone);

/** Numbers with no more digits than these, before the point and after it, are written in 32-bit arithmetic. */
const [MOST_DIGITS, MOST_DECIMALS] = [9, 6];
const [WHOLE_LIMIT, SCALE] = [10 ** MOST_DIGITS, 10 ** MOST_DECIMALS];

/** Each chunk costs its reader a write, so they are few. */
const CHUNK_BYTES = 2 ** 18;

class DelimitedWriter {
  /** The bytes written since the last `take`. */
  length = 0;
  private bytes = new Uint8Array(1024);
  private readonly encoder = new TextEncoder();
  private readonly delimiter: number;

  constructor(delimiter: "," | "\t") {
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** Adds rows from `first` on, until a chunk is full. Returns the first that is left. */
  addRows(columns: Columns, first: number): number {
    const { length } = columns[0];
    let row = first;
    for (; row < length && this.length < CHUNK_BYTES; row++) {
      for (let column = 0; column < columns.length; column++) {
        const cell = columns[column][row];
        if (typeof cell === "string") this.addText(cell);
        else this.addNumber(cell);
        this.bytes[this.length++] = this.delimiter;
      }
      this.bytes[this.length - 1] = LINE_FEED;
    }
    return row;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  /** Makes room for a cell and the mark that follows it. */
  private reserve(count: number): void {
    if (this.length + count < this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }

  private encode(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  private addText(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    const last = text.length - 1;
    for (let place = 0; place <= last; place++) {
      const code = text.charCodeAt(place);
      const plain = place === 0 || place === last ? PLAIN_AT_END : PLAIN_INSIDE;
      if (code >= plain.length || plain[code] === 0) {
        this.encode(fieldOf(text));
        return;
      }
      bytes[length + place] = code;
    }
    this.length += text.length;
  }

  /** As `String` does: no two decimals of up to 15 digits are the same double, so one that reads back is its choice. */
  private addNumber(value: number): void {
    const whole = value | 0;
    const fraction = ((value - whole) * SCALE + 0.5) | 0;
    if (!(value >= 0 && value < WHOLE_LIMIT && (whole === value || (whole * SCALE + fraction) / SCALE === value))) {
      this.encode(String(value));
      return;
    }
    this.reserve(MOST_DIGITS + 1 + MOST_DECIMALS);
    let digits = 1;
    for (let power = 10; power <= whole; power *= 10) digits++;
    this.addDigits(whole, digits);
    if (fraction === 0) return;
    this.bytes[this.length++] = POINT;
    this.addDigits(fraction, MOST_DECIMALS);
    while (this.bytes[this.length - 1] === ZERO) this.length--;
  }

  private addDigits(value: number, count: number): void {
    const { bytes, length } = this;
    for (let place = length + count - 1; place >= length; place--) {
      const tens = (value / 10) | 0;
      bytes[place] = ZERO + value - 10 * tens;
      value = tens;
    }
    this.length += count;
  }
}

export function* delimitedBytes({ header, parts }: PlanTable, delimiter: "," | "\t"): Generator<Uint8Array> {
  const writer = new DelimitedWriter(delimiter);
  for (const columns of [header.map((heading) => [heading]), ...parts]) {
    for (let next = 0; next < columns[0].length;) {
      next = writer.addRows(columns, next);
      if (writer.length >= CHUNK_BYTES) yield writer.take();
    }
  }
  yield writer.take();
}
