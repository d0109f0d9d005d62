import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { UsageError, systemCause } from "./failure.js";

type Contents = string | AsyncIterable<Uint8Array>;

const ENDING_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
const MOST_LINKS = 40;
const DESCRIPTOR_FOLDER = new RegExp(`^(/dev|/proc/${process.pid}(/task/\\d+)?)/fd$`);

/**
 * Without `bigint`, the answer goes into a buffer that Node's `realpathSync` also reads. After a look at a pipe, that
 * stops following links, and so does every later `import()`.
 */
export const statOf = (path: string): fs.BigIntStats | undefined =>
  fs.statSync(path, { bigint: true, throwIfNoEntry: false });

/** Where a path leads, which need not exist yet, and its number if that is one of this process's open files. */
function destinationOf(path: string): { target: string; descriptor?: number } {
  for (let links = 0; ; links++) {
    const folder = fs.realpathSync.native(dirname(path));
    const target = join(folder, basename(path));
    if (DESCRIPTOR_FOLDER.test(folder)) return { target, descriptor: Number(basename(path)) };
    const isLink = fs.lstatSync(target, { bigint: true, throwIfNoEntry: false })?.isSymbolicLink();
    if (!isLink || links === MOST_LINKS) return { target };
    const next = fs.readlinkSync(target);
    // `join` would cancel a `..` against a folder that may be a link.
    path = isAbsolute(next) ? next : `${folder}${sep}${next}`;
  }
}

export const isStandardOutput = (path: string): boolean => destinationOf(path).descriptor === 1;

/** Refuses, before any long work, a path that could not be written. */
export function checkWritable(path: string): void {
  let cause: string | undefined;
  try {
    const existing = statOf(path);
    if (existing?.isDirectory() || /[/\\]$|^$/.test(path)) cause = "it is a directory";
    const { target, descriptor } = destinationOf(path);
    if (descriptor !== 1 && descriptor !== 2) {
      fs.accessSync(existing || descriptor !== undefined ? target : dirname(target), fs.constants.W_OK);
    }
  } catch (error) {
    cause ??= systemCause(error) ?? String(error);
  }
  if (cause !== undefined) throw new UsageError(`cannot write ${path}: ${cause}`);
}

/** Writes at the reader's pace. A reader that leaves early, as `head` does, is no failure. */
export async function writeToStream(
  stream: NodeJS.WriteStream,
  chunks: Iterable<string> | AsyncIterable<Uint8Array>,
): Promise<void> {
  for await (const chunk of chunks) {
    const error = await new Promise<Error | null | undefined>((resolve) => stream.write(chunk, resolve));
    if (!error) continue;
    if ("code" in error && (error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED")) return;
    const name = stream === process.stdout ? "output" : "error";
    throw new Error(`cannot write to standard ${name}: ${systemCause(error) ?? error.message}`);
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Synchronous, so that no signal handler can end it half way. `copyFile` would also try to set the mode. */
function copyInto(target: string, draft: string): void {
  const [from, to] = [fs.openSync(draft, "r"), fs.openSync(target, "w")];
  try {
    const buffer = Buffer.allocUnsafe(2 ** 20);
    for (let size; (size = fs.readSync(from, buffer)) > 0;) fs.writeFileSync(to, buffer.subarray(0, size));
  } finally {
    for (const descriptor of [from, to]) fs.closeSync(descriptor);
  }
}

/** Renames the draft over the file, if that keeps its owner, permissions and other names. */
function renameOver(target: string, draft: string, { uid, gid, mode, nlink }: fs.BigIntStats): boolean {
  if (nlink > 1) return false;
  return succeeds(() => {
    fs.chownSync(draft, Number(uid), Number(gid));
    fs.chmodSync(draft, Number(mode) & 0o777);
    fs.renameSync(draft, target);
  });
}

/** Makes each chunk while the one before it is being written. */
async function writeOverlapping(file: fs.promises.FileHandle, contents: Contents): Promise<void> {
  let writing = Promise.resolve();
  for await (const chunk of typeof contents === "string" ? [contents] : contents) {
    await writing;
    writing = file.writeFile(chunk);
    // Its failure is thrown where it is awaited, and must not count as unhandled until then.
    writing.catch(() => undefined);
  }
  await writing;
}

/** Writes a draft and renames it, which is atomic, or else copies it. A signal or a failure leaves no draft behind. */
async function replace(target: string, contents: Contents, existing: fs.BigIntStats | undefined): Promise<void> {
  const isBeside = !existing || succeeds(() => fs.accessSync(dirname(target), fs.constants.W_OK));
  const name = `.poi-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const draft = join(isBeside ? dirname(target) : tmpdir(), name);
  const discard = (): void => fs.rmSync(draft, { force: true });
  const exits = Object.entries(ENDING_SIGNALS)
    .filter(([signal]) => process.listenerCount(signal) === 0)
    .map(([signal, status]) => [signal, () => process.exit(status)] as const);
  const listeners = [["exit", discard] as const, ...exits];
  for (const [event, listener] of listeners) process.on(event, listener);
  try {
    const file = await fs.promises.open(draft, "wx", existing ? 0o600 : 0o666);
    try {
      await writeOverlapping(file, contents);
      await file.sync();
    } finally {
      await file.close();
    }
    if (!existing) fs.renameSync(draft, target);
    else if (!(isBeside && renameOver(target, draft, existing))) copyInto(target, draft);
  } finally {
    discard();
    for (const [event, listener] of listeners) process.off(event, listener);
  }
}

/** Replaces a file only once its new contents are whole, keeping its owner, its permissions and any link to it. */
export async function writeWhole(path: string, contents: Contents): Promise<void> {
  try {
    const { target, descriptor } = destinationOf(path);
    const stream = descriptor === 1 ? process.stdout : descriptor === 2 ? process.stderr : undefined;
    if (stream) {
      await writeToStream(stream, typeof contents === "string" ? [contents] : contents);
      return;
    }
    const existing = statOf(target);
    // A pipe, a device or a file that the shell opened is not ours to replace, only to add to.
    if (descriptor !== undefined || existing?.isFile() === false) {
      await fs.promises.writeFile(target, contents, { flag: "a" });
    } else await replace(target, contents, existing);
  } catch (error) {
    const cause = systemCause(error);
    throw cause === undefined ? error : new Error(`cannot write ${path}: ${cause}`, { cause: error });
  }
}
