import type { PlacementCertificate } from "@poi/bounds";
import { InputError } from "../input-error.js";

/** The rules are proved to conflict. The message names a small set of jobs and rules that do. */
export class ImpossibleError extends InputError {
  constructor(
    message: string,
    /** No placement of these jobs alone keeps these rules. */
    readonly jobs: readonly number[],
    /** Positions in the problem's rules; −1 stands for slots. */
    readonly rules: readonly number[],
    /** It gives the whole problem a bound of `Infinity`. A conflict that was found in a part of it has none. */
    readonly certificate?: PlacementCertificate,
  ) {
    super(message);
  }
}
