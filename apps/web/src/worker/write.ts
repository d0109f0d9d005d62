import { savedPlanOf, writePlan } from "@poi/io";
import type { DownloadFormat, Outcome } from "../messages.js";
import { reportOf } from "../outcome.js";

export async function write(outcome: Outcome, format: DownloadFormat): Promise<Blob> {
  if (format === "html") return new Blob([(await import("@poi/report")).renderReport(reportOf(outcome))]);
  const plans = outcome.answers.map(({ plan }) => plan);
  const parts: BlobPart[] = [];
  for await (const chunk of writePlan(savedPlanOf(plans, outcome.each), format)) parts.push(chunk.slice());
  return new Blob(parts);
}
