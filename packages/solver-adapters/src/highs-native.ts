// Translation to and from HiGHS's persistent API, in typed arrays.
import type { ColumnData, Highs, Model as NativeModel } from "highs";
import { secondsUntil, UNBOUNDED } from "./driver.js";
import type { Column, Model, Point, Result } from "./model.js";

export function columnData(columns: readonly Column[], numRows: number, scale: number): Omit<ColumnData, "count"> {
  const numCols = columns.length;
  const starts = new Int32Array(numCols + 1);
  for (let j = 0; j < numCols; j++) starts[j + 1] = starts[j] + columns[j].rows.length;
  const indices = new Int32Array(starts[numCols]);
  const values = new Float64Array(starts[numCols]);
  const cost = new Float64Array(numCols);
  const lower = new Float64Array(numCols);
  const upper = new Float64Array(numCols);
  for (let j = 0; j < numCols; j++) {
    const column = columns[j];
    indices.set(column.rows, starts[j]);
    values.set(column.values, starts[j]);
    cost[j] = column.cost * scale;
    lower[j] = column.lower ?? 0;
    upper[j] = column.upper ?? Infinity;
  }
  return { cost, lower, upper, matrix: { format: "csc", numRows, numCols, starts, indices, values } };
}

/** The caller must dispose of the result. */
export function createNative(highs: Highs, { rows, columns }: Model, scale = 1): NativeModel {
  const { cost, lower, upper, matrix } = columnData(columns, rows.length, scale);
  const native = highs.createModel();
  try {
    native.options.set("output_flag", false);
    native.passModel({
      numCols: columns.length,
      numRows: rows.length,
      colCost: cost,
      colLower: lower,
      colUpper: upper,
      rowLower: rows.map((row) => row.lower),
      rowUpper: rows.map((row) => row.upper),
      matrix,
      ...(columns.some((column) => column.integer) && { integrality: columns.map(({ integer }) => (integer ? 1 : 0)) }),
    });
    return native;
  } catch (error) {
    native.dispose();
    throw error;
  }
}

function readPoint(native: NativeModel, scale: number, withDuals: boolean): Point {
  const { colValue: values, rowDual } = native.getSolution();
  const objective = native.getObjectiveValue() / scale;
  return withDuals ? { values, objective, duals: rowDual.map((dual) => dual / scale) } : { values, objective };
}

/** Runs a model whose costs were multiplied by `scale`, and maps HiGHS's status. An unknown one is a failure. */
export function run(highs: Highs, native: NativeModel, deadline: number, isLp: boolean, scale = 1): Result {
  // The limit counts every run of the model since its clocks were last zeroed.
  native.zeroAllClocks();
  native.options.set("time_limit", Math.min(1e9, secondsUntil(deadline)));
  native.raw.run();

  const { modelStatus, solutionStatus } = highs.constants;
  const status = native.getModelStatus();
  switch (status) {
    case modelStatus.optimal:
      return { status: "optimal", point: readPoint(native, scale, isLp) };
    case modelStatus.infeasible:
      return { status: "infeasible" };
    case modelStatus.unbounded:
      return UNBOUNDED;
    case modelStatus.unboundedOrInfeasible:
      return { status: "failed", detail: "The model is unbounded or infeasible" };
    case modelStatus.timeLimit:
    case modelStatus.solutionLimit: {
      const limit = status === modelStatus.timeLimit ? "time" : "nodes";
      return native.info.get("primal_solution_status") === solutionStatus.feasible
        ? { status: "stopped", limit, incumbent: readPoint(native, scale, false) }
        : { status: "stopped", limit };
    }
    default:
      return { status: "failed", detail: `HiGHS ended with model status ${status}` };
  }
}
