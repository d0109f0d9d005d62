// Finds the control beside which an error from the worker belongs.
import { isOffered } from "./fields.js";
import type { Fault, SideFiles } from "./messages.js";
import { ruleControl } from "./rules-panel.js";
import { sideFiles } from "./side-files.js";

/** The other reading options describe the first file alone. */
const FOR_EVERY_FILE = ["decimal", "encoding", "dateOrder", "fillMissing", "rateColumn"];

function offered(id: string | undefined): HTMLElement | undefined {
  const control = document.getElementById(id ?? "");
  return control?.matches("input, select, button") && isOffered(control.id) ? control : undefined;
}

/** The option that would settle it, or else the file that it is in, if that is not the first. */
export function controlFor({ option = "", file }: Fault): HTMLElement | undefined {
  const sideFile = sideFiles()[file as keyof SideFiles] && offered(file);
  if (sideFile && !FOR_EVERY_FILE.includes(option)) return sideFile;
  return ruleControl(option) ?? offered(option) ?? sideFile;
}
