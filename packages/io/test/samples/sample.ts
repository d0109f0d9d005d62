/** A file as some tool writes it, and the right reading: its `jobs`, its `events`, or a `refusal`. */
export interface Sample {
  title: string;
  file: string;
  options?: { key?: string; [option: string]: unknown };
  jobs?: Record<string, number>;
  /** Each is a key, a time and any count. */
  events?: string[];
  /** What the user must be told beside them. */
  note?: RegExp;
  refusal?: RegExp;
}
