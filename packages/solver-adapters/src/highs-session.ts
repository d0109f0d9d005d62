import type { Highs, Model as NativeModel } from "highs";
import { deadlineOf, OUT_OF_TIME, solveEmpty } from "./driver.js";
import { columnData, createNative, run } from "./highs-native.js";
import type { Column, LpSession, Model, Result, Row, SolveOptions } from "./model.js";
import { outOfRange } from "./range.js";
import { largestCost, scaleFor } from "./scaling.js";
import {
  checkColumns,
  checkContinuous,
  checkCost,
  checkLength,
  checkModel,
  checkOptions,
  checkRows,
} from "./validate.js";

const DUAL_SIMPLEX = 1;
const PRIMAL_SIMPLEX = 4;

/** One HiGHS model that keeps its basis. New columns and costs leave it primal feasible; new rows, dual feasible. */
export class HighsSession implements LpSession {
  private readonly native: NativeModel;
  private rows: readonly Row[];
  private costs: number[];
  private largest: number;
  private scale: number;
  private strategy = DUAL_SIMPLEX;
  /** Set once a column is one that HiGHS would misread. It then stays out of the native model, and every solve fails. */
  private misread: Result | undefined;

  constructor(
    private readonly highs: Highs,
    model: Model,
  ) {
    checkModel(model);
    checkContinuous(model.columns);
    this.rows = [...model.rows];
    this.costs = model.columns.map((column) => column.cost);
    this.largest = largestCost(model);
    this.scale = scaleFor(this.largest);
    this.misread = outOfRange([], model.columns);
    const rows = model.rows.map(() => ({ lower: -Infinity, upper: Infinity }));
    this.native = createNative(highs, { rows, columns: this.misread ? [] : model.columns }, this.scale);
    this.setRows(model.rows);
    this.native.options.set({ presolve: "off", solver: "simplex" });
  }

  addColumns(columns: readonly Column[]): void {
    checkColumns(columns, this.rows.length);
    checkContinuous(columns);
    if (columns.length === 0) return;
    this.misread ??= outOfRange([], columns);
    this.largest = Math.max(this.largest, largestCost({ rows: this.rows, columns }));
    if (scaleFor(this.largest) !== this.scale) this.passCosts();
    if (!this.misread) this.native.addCols(columnData(columns, this.rows.length, this.scale));
    for (const { cost } of columns) this.costs.push(cost);
  }

  setCosts(costs: ArrayLike<number>): void {
    checkLength("costs", costs.length, this.costs.length);
    const copy = Array.from(costs);
    copy.forEach(checkCost);
    this.costs = copy;
    this.largest = copy.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0);
    this.passCosts();
  }

  setRows(rows: readonly Row[]): void {
    checkLength("rows", rows.length, this.rows.length);
    checkRows(rows);
    if (rows.length === 0) return;
    this.rows = [...rows];
    if (outOfRange(rows, [])) return;
    this.native.changeRowsBounds(
      { kind: "range", from: 0, to: rows.length - 1 },
      rows.map((row) => row.lower),
      rows.map((row) => row.upper),
    );
    this.strategy = DUAL_SIMPLEX;
  }

  solve(options: SolveOptions = {}): Promise<Result> {
    return new Promise((resolve) => resolve(this.solveNow(options)));
  }

  dispose(): void {
    this.native.dispose();
  }

  private solveNow(options: SolveOptions): Result {
    checkOptions(options, this.costs.length);
    if (this.costs.length === 0) return solveEmpty({ rows: this.rows, columns: [] });
    const misread = this.misread ?? outOfRange(this.rows, []);
    if (misread) return misread;
    if (options.timeLimitSeconds === 0) return OUT_OF_TIME;
    const deadline = deadlineOf(options);
    let result = this.runWith(this.strategy, deadline);
    if (result.status === "failed") {
      // A basis that has gone singular is the usual cause, and a cold start the cure.
      this.native.clearSolver();
      result = this.runWith(DUAL_SIMPLEX, deadline);
    }
    if (result.status === "optimal") this.strategy = PRIMAL_SIMPLEX;
    return result;
  }

  private runWith(strategy: number, deadline: number): Result {
    this.native.options.set("simplex_strategy", strategy);
    return run(this.highs, this.native, deadline, true, this.scale);
  }

  private passCosts(): void {
    this.scale = scaleFor(this.largest);
    if (this.costs.length === 0 || this.misread) return;
    const costs = this.costs.map((cost) => cost * this.scale);
    this.native.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
  }
}
