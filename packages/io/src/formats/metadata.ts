// Among pairs of a name and a rate, some may describe the file instead: its version, when it was made, or its sums.
import { LOADS, MOMENTS, isAmong, isHeaded, meaningOf } from "../columns/headings.js";
import { LeftOut } from "../left-out.js";
import { isDate } from "../values/calendar.js";
import { isNumeric, roughValue } from "../values/numbers.js";
import { isAmount } from "../values/units.js";
import type { Cell } from "./grid.js";

/** As seconds since 1970, this is in 2001. */
const LEAST_STAMP = 1e9;
const LATEST_VERSION = 20;

export const isSourceFile = (name: string): boolean =>
  /::|\.(?:[cm]?[jt]sx?|py|rb|go|java|kt|scala|cs|php|rs|exs?|swift|feature|sh|c|cc|cpp)$/.test(name);

/** A service may well be called `config` or `version`, so the value must bear the key out. */
export function isMetadata(key: string, value: Cell): boolean {
  if (!isNumeric(value)) return isDate(value) || (!isAmount(value) && isHeaded(key, "metadata"));
  if (isHeaded(key, "run")) return true;
  const number = roughValue(value);
  if (number >= LEAST_STAMP) return isAmong(meaningOf(key), MOMENTS, ["time"]);
  return number < LATEST_VERSION && isHeaded(key, "version");
}

/** Sifts the pairs of one file. */
export class MetadataSieve {
  private readonly leftOut = new LeftOut("key that describes the file", "keys that describe the file");
  private readonly areFiles: boolean;

  /** `keys` are the first in the file. */
  constructor(keys: readonly string[]) {
    this.areFiles = keys.filter(isSourceFile).length > 1;
  }

  get notes(): string[] {
    return this.leftOut.notes;
  }

  /** Whether a pair is left out. Among the names of files, a word such as `runs` or `totalTime` is none. */
  catches(key: string, value: Cell): boolean {
    const isFact =
      this.areFiles &&
      /^[\w -]+$/.test(key) &&
      (!isAmount(value) || isAmong(meaningOf(key), LOADS, ["time", "detail"]));
    if (!isFact && !isMetadata(key, value)) return false;
    this.leftOut.add(key);
    return true;
  }
}
