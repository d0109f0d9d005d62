// javascript-lp-solver checks its time limit only between nodes, reports a simplex cycle as infeasibility, and does not
// say why it stopped. So its tableau is watched from outside: each pivot for the clock, each node for a whole point.
import solverModule from "javascript-lp-solver";
import { build, columnName } from "./builder.js";
import { driven, hasIntegers, type NativeOptions, UNBOUNDED } from "./driver.js";
import type { Backend, Model, Point, Result } from "./model.js";
import { standardForm } from "./standard-form.js";

interface Tableau {
  readonly feasible: boolean;
  readonly bounded: boolean;
  readonly evaluation: number;
  /** By rows; row 0 holds the costs, and column 0 the values of the basic variables. */
  readonly matrix: Float64Array;
  readonly width: number;
  readonly height: number;
  phase2: () => number;
  pivot: (row: number, column: number) => void;
  simplex: () => void;
  isIntegral(): boolean;
  getSolution(): { generateSolutionSet(): Record<string, number | undefined> };
}

interface NativeModel {
  readonly tableau: Tableau;
  /** A cycle leaves a message here. */
  readonly messages: readonly unknown[];
  loadJson(json: object): NativeModel;
  solve(): void;
}

// The package's own types do not resolve under Node's module rules.
const solver = solverModule as unknown as { Model: new (precision: number) => NativeModel };

const PRECISION = 1e-9;
/** Its tableau is dense, and the time limit cannot end the building of it. */
const MOST_CELLS = 4e6;
/** The costs are nudged by these in turn, to break the ties on which its simplex cycles. */
const NUDGES = [0, 1e-8, 1e-7, 1e-6];

/** Unwinds the solver from inside a pivot or a node. */
class Halt extends Error {
  constructor(readonly reason: "time" | "nodes" | "cycle" | "unbounded") {
    super(reason);
  }
}

function nudged({ rows, columns }: Model, size: number): Model {
  const spread = (j: number): number => 1 + ((j * j * Math.SQRT2) % 1);
  return { rows, columns: columns.map((column, j) => ({ ...column, cost: column.cost + size * spread(j) })) };
}

/**
 * Harris's ratio test: of the rows that nearly tie for leaving, the one with the largest pivot; 0 if none blocks.
 * jslp takes the first, however small its pivot, and on a degenerate LP that ruins the tableau.
 */
function steadiestRow({ matrix, width, height }: Tableau, column: number): number {
  let longestStep = Infinity;
  for (let start = width; start < height * width; start += width) {
    const entry = matrix[start + column];
    if (entry > PRECISION) longestStep = Math.min(longestStep, (Math.max(0, matrix[start]) + PRECISION) / entry);
  }
  let steadiest = 0;
  for (let row = 1, largest = PRECISION; row < height; row++) {
    const entry = matrix[row * width + column];
    if (entry > largest && matrix[row * width] <= longestStep * entry) [steadiest, largest] = [row, entry];
  }
  return steadiest;
}

function search(model: Model, { deadline, nodeLimit = Infinity }: NativeOptions): { best?: Point; halt?: Halt } {
  const native = new solver.Model(PRECISION).loadJson(build(model).builder.toJSLPSolverFormat({ presolve: false }));
  const { tableau } = native;
  const pivot = tableau.pivot.bind(tableau);
  const simplex = tableau.simplex.bind(tableau);
  const phase2 = tableau.phase2.bind(tableau);
  const isLp = !hasIntegers(model);
  let best: Point | undefined;
  let nodes = 0;
  let pivots = 0;
  let isImproving = false;
  // Its own detector misses long cycles. A sound solve takes a few pivots for each row.
  const mostPivots = 1000 + 100 * model.rows.length;

  tableau.pivot = (row, column) => {
    if (performance.now() >= deadline) throw new Halt("time");
    if (++pivots > mostPivots) throw new Halt("cycle");
    pivot((isImproving && steadiestRow(tableau, column)) || row, column);
  };
  tableau.phase2 = () => {
    isImproving = true;
    const iterations = phase2();
    isImproving = false;
    return iterations;
  };
  tableau.simplex = () => {
    if (performance.now() >= deadline) throw new Halt("time");
    if (!isLp && nodes++ >= nodeLimit) throw new Halt("nodes");
    pivots = 0;
    simplex();
    if (native.messages.length > 0) throw new Halt("cycle");
    if (!tableau.bounded) throw new Halt("unbounded");
    if (tableau.feasible && tableau.evaluation < (best?.objective ?? Infinity) && tableau.isIntegral()) {
      const named = tableau.getSolution().generateSolutionSet();
      const values = Float64Array.from(model.columns, (_, j) => named[columnName(j)] ?? 0);
      best = { values, objective: tableau.evaluation };
    }
  };

  try {
    native.solve();
    return { best };
  } catch (error) {
    if (error instanceof Halt) return { best, halt: error };
    throw error;
  }
}

function solveOnce(given: Model, options: NativeOptions): Result {
  // lp-model drops columns' ends for this solver, whose free columns are unreliable too.
  const { model, restore } = standardForm(given);
  if (2 * model.rows.length * model.columns.length > MOST_CELLS) {
    return { status: "failed", detail: `The model needs more than ${MOST_CELLS} cells of jslp's dense tableau` };
  }
  for (const nudge of NUDGES) {
    const { best, halt } = search(nudged(model, nudge), options);
    const point = best && { ...best, values: restore(best.values) };
    if (!halt) return point ? { status: "optimal", point } : { status: "infeasible" };
    if (halt.reason === "unbounded") return UNBOUNDED;
    if (halt.reason !== "cycle") return { status: "stopped", limit: halt.reason, ...(point && { incumbent: point }) };
  }
  return { status: "failed", detail: "jslp's simplex method cycled" };
}

/** javascript-lp-solver: plain JavaScript, for small models. Its solves block the thread. */
export function loadJslp(): Promise<Backend> {
  return Promise.resolve({
    name: "jslp",
    capabilities: { duals: false, addColumns: false, nodeLimit: true },
    solve: driven(solveOnce),
  });
}
