// Splits JSON into pieces small enough for JSON.parse, so that a file may be longer than a string can be.
//
// Objects are walked member by member, which also keeps their order and their repeated keys. An array is cut between
// its items, and whatever lies inside an item is left to JSON.parse. Time is linear, and memory is one chunk's.
import { FileError, quoted } from "../../file-error.js";
import { MOST_DEPTH, MOST_VALUE_CHARACTERS, tooDeep } from "../../limits.js";

/** `path` holds the keys that lead from the root. An array comes as one or more `items`, the first of them `opening`. */
export type Piece =
  | { readonly kind: "object"; readonly path: readonly string[] }
  | { readonly kind: "scalar"; readonly path: readonly string[]; readonly value: unknown }
  | { readonly kind: "items"; readonly path: readonly string[]; readonly items: unknown[]; readonly opening: boolean };

const [QUOTE, BACKSLASH, COMMA, COLON, NEWLINE] = Array.from('"\\,:\n', (mark) => mark.charCodeAt(0));
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Array.from("[]{}", (mark) => mark.charCodeAt(0));

const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

class Splitter {
  /** Text that is scanned but not yet parsed. */
  private pending = "";
  private line = 1;
  private inString = false;
  private escaped = false;
  /** The current key of each open object outside arrays; undefined between members. */
  private readonly keys: (string | undefined)[] = [];
  /** Brackets open since the outermost array began, its own included. */
  private nesting = 0;
  private arrayIsFresh = false;
  /** The last thing seen outside arrays. */
  private after: "start" | "brace" | "colon" | "comma" | "value" = "start";
  private pieces: Piece[] = [];
  /** Whether the walked list is open. Its items then count as members, with their positions for keys. */
  private inWalkedList = false;

  constructor(private readonly walkedList?: string) {}

  push(chunk: string): Piece[] {
    let { inString, escaped } = this;
    let start = 0;
    let lastComma = -1;
    let lineOfComma = 0;
    const take = (end: number): string => {
      const text = this.pending + chunk.slice(start, end);
      [this.pending, start, lastComma] = ["", end + 1, -1];
      return text;
    };
    for (let index = 0; index < chunk.length; index++) {
      const code = chunk.charCodeAt(index);
      if (inString) {
        if (escaped) escaped = false;
        else if (code === BACKSLASH) escaped = true;
        else if (code === QUOTE) inString = false;
      } else if (code === QUOTE) inString = true;
      else if (code === NEWLINE) this.line++;
      else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        if (this.keys.length + this.nesting >= MOST_DEPTH) throw tooDeep("JSON");
        if (this.nesting > 0) this.nesting++;
        else this.open(code, take(index));
      } else if (this.nesting === 0) {
        if (code !== COMMA && code !== COLON && code !== CLOSE_OBJECT && code !== CLOSE_ARRAY) continue;
        if (this.inWalkedList && this.keys.length === 2) this.punctuateList(code, take(index));
        else this.punctuate(code, take(index));
      } else if (code === COMMA) {
        if (this.nesting > 1) continue;
        lastComma = index;
        lineOfComma = this.line;
      } else if ((code === CLOSE_ARRAY || code === CLOSE_OBJECT) && --this.nesting === 0) {
        if (code === CLOSE_OBJECT) throw this.invalid("a list is closed by }");
        this.addItems(take(index), true);
      }
    }
    if (lastComma >= 0) this.addItems(take(lastComma), false, lineOfComma);
    this.pending += chunk.slice(start);
    if (this.pending.length > MOST_VALUE_CHARACTERS) {
      throw new FileError(`one JSON value is longer than the limit of ${MOST_VALUE_CHARACTERS / 2 ** 20} MiB`);
    }
    [this.inString, this.escaped] = [inString, escaped];
    return this.pieces.splice(0);
  }

  finish(): void {
    if (this.nesting > 0 || this.keys.length > 0) throw this.invalid("it ends too soon");
    if (!isBlank(this.pending)) throw this.invalid(`unexpected ${quoted(this.pending.trim())}`);
    if (this.after === "start") throw new FileError("the file is empty");
  }

  private get path(): string[] {
    return this.keys.map((key) => key ?? "");
  }

  private open(code: number, before: string): void {
    if (!isBlank(before) || (this.after !== "start" && this.after !== "colon")) {
      throw this.invalid(`unexpected ${quoted(before.trim() + String.fromCharCode(code))}`);
    }
    if (code === OPEN_ARRAY && this.keys.length === 1 && this.keys[0] === this.walkedList) {
      this.pieces.push({ kind: "items", path: this.path, items: [], opening: true });
      this.keys.push("0");
      [this.inWalkedList, this.after] = [true, "colon"];
      return;
    }
    if (code === OPEN_ARRAY) {
      [this.nesting, this.arrayIsFresh, this.after] = [1, true, "value"];
      return;
    }
    this.pieces.push({ kind: "object", path: this.path });
    this.keys.push(undefined);
    this.after = "brace";
  }

  private punctuate(code: number, before: string): void {
    const unexpected = (): FileError => this.invalid(`unexpected ${quoted(before.trim() + String.fromCharCode(code))}`);
    if (this.keys.length === 0 || code === CLOSE_ARRAY) throw unexpected();
    if (code === COLON) {
      const key = this.after === "brace" || this.after === "comma" ? this.parse(before) : undefined;
      if (typeof key !== "string") throw unexpected();
      this.keys[this.keys.length - 1] = key;
      this.after = "colon";
      return;
    }
    if (this.after === "colon") this.pieces.push({ kind: "scalar", path: this.path, value: this.parse(before) });
    else if (!isBlank(before) || this.after === "comma" || (this.after === "brace" && code === COMMA)) {
      throw unexpected();
    }
    if (code === CLOSE_OBJECT) this.keys.pop();
    this.after = code === COMMA ? "comma" : "value";
  }

  private punctuateList(code: number, before: string): void {
    const position = Number(this.keys[1]);
    const isEmpty = this.after === "colon" && isBlank(before);
    const fits = code === COMMA ? !isEmpty : code === CLOSE_ARRAY && (!isEmpty || position === 0);
    if (!fits || (this.after !== "colon" && !isBlank(before))) {
      throw this.invalid(`unexpected ${quoted(before.trim() + String.fromCharCode(code))}`);
    }
    if (!isBlank(before)) this.pieces.push({ kind: "scalar", path: this.path, value: this.parse(before) });
    if (code === COMMA) this.keys[1] = String(position + 1);
    else this.keys.pop();
    this.inWalkedList = code === COMMA;
    this.after = code === COMMA ? "colon" : "value";
  }

  private addItems(text: string, closing: boolean, lastLine = this.line): void {
    const items = this.parse(`[${text}]`, lastLine) as unknown[];
    if (items.length === 0 && !(closing && this.arrayIsFresh)) throw this.invalid("a comma has no item beside it");
    this.pieces.push({ kind: "items", path: this.path, items, opening: this.arrayIsFresh });
    this.arrayIsFresh = false;
  }

  private parse(text: string, lastLine = this.line): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      // The engine counts its position within the piece, which would mislead.
      const [cause, position] = (error as Error).message.split(/(?: in JSON)? at position /);
      const linesAfter = position ? text.slice(parseInt(position)).split("\n").length - 1 : 0;
      throw this.invalid(cause.replace(/\s+/g, " "), lastLine - linesAfter);
    }
  }

  private invalid(cause: string, line = this.line): FileError {
    return new FileError(`invalid JSON at or before line ${line}: ${cause}`);
  }
}

/**
 * The pieces of one JSON object or array, a chunk's worth at a time. The items of the root's member `walkedList` may be
 * of any size: it comes as an empty list, and then each item in pieces, with its position in the path.
 */
export async function* jsonPieces(text: AsyncIterable<string>, walkedList?: string): AsyncGenerator<Piece[]> {
  const splitter = new Splitter(walkedList);
  for await (const chunk of text) yield splitter.push(chunk);
  splitter.finish();
}
