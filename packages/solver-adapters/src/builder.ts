import lpModel, { type Builder, type Comparison, type Term } from "lp-model";
import type { Model } from "./model.js";

/** One of lp-model's constraints. It has no ranges, so a row with two different ends makes two. */
export interface Side {
  readonly row: number;
  readonly comparison: Comparison;
  readonly value: number;
}

export function columnName(index: number): string {
  return `x${index}`;
}

function sidesOf({ rows }: Model): Side[] {
  return rows.flatMap(({ lower, upper }, row): Side[] => {
    if (lower === upper) return [{ row, comparison: "=", value: lower }];
    const sides: Side[] = [
      { row, comparison: ">=", value: lower },
      { row, comparison: "<=", value: upper },
    ];
    return sides.filter(({ value }) => Number.isFinite(value));
  });
}

/** States a model in lp-model, whose constraints are `sides`, in order. */
export function build(model: Model): { builder: Builder; sides: Side[] } {
  const builder = new lpModel.Model();
  const objective: Term[] = [];
  const termsOfRow = model.rows.map((): Term[] => []);
  model.columns.forEach(({ cost, rows, values, lower = 0, upper = Infinity, integer }, j) => {
    const variable = builder.addVar({
      name: columnName(j),
      lb: lower === -Infinity ? "-infinity" : lower,
      ub: upper === Infinity ? "+infinity" : upper,
      vtype: integer ? "INTEGER" : "CONTINUOUS",
    });
    objective.push([cost, variable]);
    for (let k = 0; k < rows.length; k++) termsOfRow[rows[k]].push([values[k], variable]);
  });
  builder.setObjective(objective, "MINIMIZE");
  const sides = sidesOf(model);
  for (const { row, comparison, value } of sides) builder.addConstr(termsOfRow[row], comparison, value);
  return { builder, sides };
}
