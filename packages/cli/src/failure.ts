import { FileError } from "@poi/io";
import { InputError, NoPlanError } from "@poi/ptas";
import { CommanderError } from "commander";
import { safeLines } from "./terminal.js";

export const EXIT = { done: 0, failure: 1, badInput: 2, noProof: 3, interrupted: 130 } as const;

/** Why the command ends. The message is all that the user sees. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** The arguments or the files are at fault. */
export class UsageError extends Failure {
  constructor(message: string) {
    super(message, EXIT.badInput);
  }
}

const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: "no such file or directory",
  ENOTDIR: "a part of the path is not a directory",
  EISDIR: "it is a directory",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "no space is left on the device",
};

/** The cause in plain words, if the error came from the operating system. */
export function systemCause(error: unknown): string | undefined {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return undefined;
  return SYSTEM_CAUSES[String(error.code)] ?? error.message;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof InputError || error instanceof FileError) return new UsageError(error.message);
  if (error instanceof NoPlanError) return new Failure(error.message, EXIT.noProof);
  // These kinds come from faults in the program, where a report needs the stack.
  const isFault = error instanceof TypeError || error instanceof ReferenceError;
  const message = error instanceof Error ? ((isFault ? error.stack : undefined) ?? error.message) : String(error);
  return new Failure(message, EXIT.failure);
}

/** Prints why the command failed, and sets the exit status. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return;
  }
  const { message, status } = failureOf(error);
  process.stderr.write(`poi: ${safeLines(message)}\n`);
  process.exitCode = status;
}
