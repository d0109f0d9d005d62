/** The caller's input is invalid or past a limit. The message names the cause. */
export class InputError extends RangeError {
  override readonly name = "InputError";
}
