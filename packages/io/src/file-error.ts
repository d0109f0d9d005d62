/** A file cannot be read or written as it stands. The message names the row, if there is one, and the cause. */
export class FileError extends Error {
  override readonly name = "FileError";
  /** Counted from 1, as a spreadsheet does; in JSON, the position of the record. */
  readonly row?: number;
  /** The option that settles the matter, if one does. */
  readonly option?: string;
  /** Which file is at fault, such as `jobs` or `cluster`, where several are read together. */
  readonly file?: string;

  constructor(cause: string, { row, option, file }: Pick<FileError, "row" | "option" | "file"> = {}) {
    super(row === undefined ? cause : `row ${row}: ${cause}`);
    this.row = row;
    this.option = option;
    this.file = file;
  }
}

/** Runs a reader, and marks its errors as those of `file`. */
export async function inFile<T>(file: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof FileError && error.file === undefined ? Object.assign(error, { file }) : error;
  }
}

const LONGEST_QUOTE = 60;

/** A user's text, cut short and escaped, for a message. */
export function quoted(value: string | number): string {
  const text = String(value);
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function quotedList(values: readonly string[]): string {
  const shown = values.slice(0, 12).map(quoted).join(", ");
  return values.length > 12 ? `${shown} and ${values.length - 12} more` : shown;
}
