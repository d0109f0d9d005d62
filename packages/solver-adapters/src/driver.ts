// What every bundled backend does around its solver: validate, settle trivial models, scale, and recheck the answer.
import type { Model, Point, Result, SolveOptions } from "./model.js";
import { isFeasible, objectiveOf } from "./point.js";
import { outOfRange } from "./range.js";
import { finerScale, largestCost, scaled, scaleFor, usesCappedColumn } from "./scaling.js";
import { checkModel, checkOptions } from "./validate.js";

export interface NativeOptions {
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  readonly nodeLimit?: number;
  /** Known to be feasible. */
  readonly start?: ArrayLike<number>;
}

/** Solves a valid model with at least one column and costs near 1. The driver recomputes `objective`. */
type NativeSolve = (model: Model, options: NativeOptions) => Result;

export const OUT_OF_TIME: Result = { status: "stopped", limit: "time" };
export const UNBOUNDED: Result = { status: "failed", detail: "The model is unbounded" };

export function deadlineOf({ timeLimitSeconds = Infinity }: SolveOptions): number {
  return performance.now() + 1000 * timeLimitSeconds;
}

export function secondsUntil(deadline: number): number {
  return Math.max(0, (deadline - performance.now()) / 1000);
}

export function hasIntegers({ columns }: Model): boolean {
  return columns.some((column) => column.integer);
}

/** The answer for a model with no columns, which solvers refuse. */
export function solveEmpty({ rows }: Model): Result {
  if (rows.some(({ lower, upper }) => lower > 0 || upper < 0)) return { status: "infeasible" };
  return {
    status: "optimal",
    point: { values: new Float64Array(), objective: 0, duals: new Float64Array(rows.length) },
  };
}

function withWholeEnds({ rows, columns }: Model): Model {
  return {
    rows,
    columns: columns.map((column) =>
      column.integer
        ? { ...column, lower: Math.ceil(column.lower ?? 0), upper: Math.floor(column.upper ?? Infinity) }
        : column,
    ),
  };
}

function unscaled(model: Model, { values, duals }: Point, scale: number): Point {
  const snapped = values.map((value, j) => (model.columns[j].integer ? Math.round(value) + 0 : value));
  const point = { values: snapped, objective: objectiveOf(model, snapped) };
  return duals ? { ...point, duals: duals.map((dual) => dual / scale) } : point;
}

function solveAtScale(native: NativeSolve, model: Model, scale: number, options: NativeOptions): Result {
  if (secondsUntil(options.deadline) === 0) return OUT_OF_TIME;
  const result = native(scaled(model, scale), options);
  if (result.status === "optimal") {
    return isFeasible(model, result.point.values)
      ? { status: "optimal", point: unscaled(model, result.point, scale) }
      : { status: "failed", detail: "The solver's optimum breaks a constraint" };
  }
  if (result.status !== "stopped" || !result.incumbent) return result;
  return isFeasible(model, result.incumbent.values)
    ? { ...result, incumbent: unscaled(model, result.incumbent, scale) }
    : { status: "stopped", limit: result.limit };
}

/** A known feasible point outlives a limit, and refutes a claim of infeasibility. */
function withKnownPoint(result: Result, known: Point | undefined): Result {
  if (!known) return result;
  if (result.status === "infeasible")
    return { status: "failed", detail: "The solver called a feasible model infeasible" };
  if (result.status !== "stopped" || (result.incumbent && result.incumbent.objective <= known.objective)) return result;
  return { ...result, incumbent: { values: known.values, objective: known.objective } };
}

function drive(native: NativeSolve, given: Model, options: SolveOptions): Result {
  const deadline = deadlineOf(options);
  checkModel(given);
  checkOptions(options, given.columns.length);
  const model = withWholeEnds(given);
  if (model.columns.length === 0) return solveEmpty(model);
  if ([...model.rows, ...model.columns].some(({ lower = 0, upper = Infinity }) => lower > upper)) {
    return { status: "infeasible" };
  }
  const misread = outOfRange(model.rows, model.columns);
  if (misread) return misread;

  const { start, nodeLimit } = options;
  let known: Point | undefined;
  if (start && isFeasible(model, start))
    known = { values: Float64Array.from(start), objective: objectiveOf(model, start) };
  let coarser: Result | undefined;
  for (let scale = scaleFor(largestCost(model)); ;) {
    const result = withKnownPoint(
      solveAtScale(native, model, scale, { deadline, nodeLimit, start: known?.values }),
      known,
    );
    if (result.status !== "optimal") return result;
    if (coarser && usesCappedColumn(model, scale, result.point.values)) return coarser;
    const finer = finerScale(model, scale, result.point.values);
    if (finer === undefined) return result;
    [scale, known, coarser] = [finer, result.point, result];
  }
}

/** Makes a `Backend.solve` of a native solver. */
export function driven(native: NativeSolve): (model: Model, options?: SolveOptions) => Promise<Result> {
  return (model, options = {}) => new Promise((resolve) => resolve(drive(native, model, options)));
}
