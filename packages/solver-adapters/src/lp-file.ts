import type { Model } from "./model.js";
import { checkModel } from "./validate.js";

/** Writes a model in CPLEX LP format. Column j is named `xj`. */
export async function writeLpFile(model: Model): Promise<string> {
  checkModel(model);
  if (model.columns.length === 0) throw new RangeError("An LP file needs at least one column");
  const { build, columnName } = await import("./builder.js");
  return (
    build(model)
      .builder.toLPFormat()
      // lp-model leaves a zero expression blank, and writes each on one line; strict readers refuse both.
      .replace(/^(obj| c\d+): (?=[ \n])/gm, `$1: 0 ${columnName(0)}`)
      .replace(/(.{160,}?x\d+) (?=[-+x])/g, "$1\n  ")
  );
}
