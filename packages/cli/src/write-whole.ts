import { accessSync, constants, promises as files, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError, systemCause } from "./failure.js";

type Contents = string | AsyncIterable<Uint8Array>;

const ENDING_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** Refuses, before any long work, a path that could not be written. */
export function checkWritable(path: string): void {
  let cause: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[/\\]$|^$/.test(path)) cause = "it is a directory";
    else if (existing) accessSync(path, constants.W_OK);
    if (!existing || existing.isFile()) accessSync(dirname(existing ? realpathSync(path) : path), constants.W_OK);
  } catch (error) {
    cause ??= systemCause(error) ?? String(error);
  }
  if (cause !== undefined) throw new UsageError(`cannot write ${path}: ${cause}`);
}

/** Writes a file beside `target` and renames it, which is atomic. A signal or a failure leaves nothing behind. */
async function replace(target: string, contents: Contents, mode: number | undefined): Promise<void> {
  const draft = join(dirname(target), `.poi-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const discard = (): void => rmSync(draft, { force: true });
  const exits = Object.entries(ENDING_SIGNALS)
    .filter(([signal]) => process.listenerCount(signal) === 0)
    .map(([signal, status]) => [signal, () => process.exit(status)] as const);
  const listeners = [["exit", discard] as const, ...exits];
  for (const [event, listener] of listeners) process.on(event, listener);
  try {
    const file = await files.open(draft, "wx", mode);
    try {
      if (mode !== undefined) await file.chmod(mode);
      await files.writeFile(file, contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await files.rename(draft, target);
  } finally {
    discard();
    for (const [event, listener] of listeners) process.off(event, listener);
  }
}

/** Replaces a file whole or not at all, keeping its permissions and any link to it. */
export async function writeWhole(path: string, contents: Contents): Promise<void> {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!existing) await replace(path, contents, undefined);
    else if (existing.isFile()) await replace(realpathSync(path), contents, existing.mode & 0o777);
    // A pipe or a device cannot be replaced, only written to.
    else await files.writeFile(path, contents);
  } catch (error) {
    const cause = systemCause(error);
    throw cause === undefined ? error : new Error(`cannot write ${path}: ${cause}`, { cause: error });
  }
}
