import { deadlineOf, secondsUntil } from "./driver.js";
import type { Backend, Column, LpSession, Model, Result, SolveOptions } from "./model.js";
import { finerScale, largestCost, scaled, scaleFor, usesCappedColumn } from "./scaling.js";
import { standardForm } from "./standard-form.js";
import { checkColumns, checkContinuous, checkCost, checkLength, checkModel, checkRows } from "./validate.js";

/**
 * The dual of min c·x over l ≤ Ax ≤ u, x ≥ 0: max l·p − u·q over Aᵀ(p − q) ≤ c, with p, q ≥ 0.
 * Column k is the p (sign 1) or q (sign −1) of row `origins[k].row`.
 */
function dualProgram(primal: Model): { model: Model; origins: { row: number; sign: number }[] } {
  const transposed = primal.rows.map(() => ({ rows: [] as number[], values: [] as number[] }));
  primal.columns.forEach(({ rows, values }, j) => {
    for (let k = 0; k < rows.length; k++) {
      transposed[rows[k]].rows.push(j);
      transposed[rows[k]].values.push(values[k]);
    }
  });
  const origins = primal.rows
    .flatMap(({ lower, upper }, row) => [
      { row, sign: 1, end: lower },
      { row, sign: -1, end: upper },
    ])
    .filter(({ end }) => Number.isFinite(end));
  const columns = origins.map(({ row, sign, end }) => ({
    cost: -sign * end,
    rows: transposed[row].rows,
    values: transposed[row].values.map((value) => sign * value),
  }));
  const rows = primal.columns.map(({ cost }) => ({ lower: -Infinity, upper: cost }));
  return { model: { rows, columns }, origins };
}

async function solveWithDuals(backend: Backend, model: Model, options: SolveOptions): Promise<Result> {
  const deadline = deadlineOf(options);
  const primal = await backend.solve(model, options);
  if (primal.status !== "optimal" || primal.point.duals) return primal;

  const { values } = primal.point;
  const coarse = scaleFor(largestCost(model));
  const fine = finerScale(model, coarse, values) ?? coarse;
  const scale = usesCappedColumn(model, fine, values) ? coarse : fine;
  const { model: dualModel, origins } = dualProgram(standardForm(scaled(model, scale)).model);
  const dual = await backend.solve(dualModel, { timeLimitSeconds: secondsUntil(deadline) });
  if (dual.status === "stopped") return { status: "stopped", limit: dual.limit, incumbent: primal.point };
  if (dual.status !== "optimal")
    return { status: "failed", detail: `${backend.name} could not solve the dual program` };
  const duals = new Float64Array(model.rows.length);
  origins.forEach(({ row, sign }, k) => {
    if (row < duals.length) duals[row] += (sign * dual.point.values[k]) / scale;
  });
  return { status: "optimal", point: { ...primal.point, duals } };
}

/**
 * Opens an LP that may change between solves, on any backend. One without `openLp` solves afresh each time, and one
 * without duals also solves the dual program. The session may keep the arrays it is given, so leave them unchanged.
 */
export function openLp(backend: Backend, model: Model): LpSession {
  if (backend.openLp) return backend.openLp(model);
  checkModel(model);
  checkContinuous(model.columns);
  let rows = [...model.rows];
  let columns: readonly Column[] = [...model.columns];
  return {
    addColumns(added) {
      checkColumns(added, rows.length);
      checkContinuous(added);
      columns = columns.concat(added);
    },
    setCosts(costs) {
      checkLength("costs", costs.length, columns.length);
      Array.from(costs).forEach(checkCost);
      columns = columns.map((column, j) => ({ ...column, cost: costs[j] }));
    },
    setRows(replaced) {
      checkLength("rows", replaced.length, rows.length);
      checkRows(replaced);
      rows = [...replaced];
    },
    solve: (options = {}) => solveWithDuals(backend, { rows, columns }, options),
    dispose() {
      columns = [];
    },
  };
}
