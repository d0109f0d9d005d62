import type { SpecError } from "@poi/bounds";

/** The caller's input is invalid or past a limit. The message names the cause. */
export class InputError extends RangeError {
  override readonly name = "InputError";
  /** The job or machine at fault, if one is, so that a caller can point to a row of its own. */
  readonly at?: SpecError["at"];

  constructor(message?: string, options?: ErrorOptions & Partial<Pick<SpecError, "at">>) {
    super(message, options);
    if (options?.at) this.at = options.at;
  }
}
