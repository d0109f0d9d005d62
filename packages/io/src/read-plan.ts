import type { FileOptions, Source } from "./options.js";
import type { PlanFile } from "./plan-file.js";

/** Whether a file that starts with these bytes is a saved plan, as opposed to a table of jobs. */
export function isPlan(bytes: Uint8Array): boolean {
  // Dropping zeros and byte-order marks lets one pattern serve every encoding.
  const head = new TextDecoder().decode(bytes.subarray(0, 4096)).replace(/[\0\ufffd]/g, "");
  return /^\s*\{/.test(head) && /"formatVersion"\s*:|"assignment"\s*:\s*\[\s*\{/.test(head);
}

/** Reads a plan saved as JSON, of any length. Checks its shape, and none of its claims. @throws FileError */
export async function readPlan(source: Source, options: Pick<FileOptions, "encoding"> = {}): Promise<PlanFile> {
  const { parsePlan } = await import("./parse-plan.js");
  return parsePlan(source, options.encoding);
}
