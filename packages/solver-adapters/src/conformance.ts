import {
  atLeast,
  column,
  diet,
  EXTREME,
  INFEASIBLE,
  marketSplit,
  OPTIMA,
  RANGES,
  UNBOUNDED,
} from "./conformance-models.js";
import type { Backend, Capabilities, Model, Point, Result } from "./model.js";
import { isFeasible, objectiveOf } from "./point.js";
import { openLp } from "./session.js";

/** One check of a backend, for any test runner. */
export interface ConformanceCase {
  readonly name: string;
  /** Skip the case, visibly, for a backend that does not declare this. */
  readonly needs?: keyof Capabilities;
  /** Rejects with an error that says what was wrong. */
  run(backend: Backend): Promise<void>;
}

function demand(holds: boolean, message: string): asserts holds {
  if (!holds) throw new Error(message);
}

function demandNear(what: string, actual: number, expected: number, unit = Math.abs(expected)): void {
  demand(Math.abs(actual - expected) <= 1e-6 * unit, `Expected ${what} to be ${expected}, got ${actual}`);
}

function demandStatus<S extends Result["status"]>(result: Result, status: S): asserts result is Result & { status: S } {
  const detail = result.status === "failed" ? ` (${result.detail})` : "";
  demand(result.status === status, `Expected the status ${status}, got ${result.status}${detail}`);
}

function demandPoint(model: Model, { values, objective }: Point): void {
  demand(values.length === model.columns.length && isFeasible(model, values), "The point is not feasible");
  demandNear("the point's objective", objective, objectiveOf(model, values));
}

function demandOptimum(result: Result, objective: number, duals: readonly number[] = []): Point {
  demandStatus(result, "optimal");
  demandNear("the optimum", result.point.objective, objective);
  duals.forEach((dual, row) => demandNear(`dual ${row}`, result.point.duals?.[row] ?? NaN, dual, Math.abs(objective)));
  return result.point;
}

function demandStop(result: Result, model: Model, limit: "time" | "nodes"): Point | undefined {
  demandStatus(result, "stopped");
  demand(result.limit === limit, `Expected a stop for ${limit}, got one for ${result.limit}`);
  if (result.incumbent) demandPoint(model, result.incumbent);
  return result.incumbent;
}

async function followsChanges(backend: Backend): Promise<void> {
  const session = openLp(backend, diet(1));
  try {
    demandOptimum(await session.solve(), 9, [1.5, 0.5]);
    session.addColumns([column(1, [1, 0])]);
    demandOptimum(await session.solve(), 8, [1, 2 / 3]);
    session.setCosts([2e-12, 6e-12, 5e-12]);
    session.setRows([atLeast(1), atLeast(2)]);
    session.addColumns([column(1e-12, [0, 1])]);
    demandOptimum(await session.solve(), 3e-12, [1e-12, 1e-12]);
    session.setRows([{ lower: -Infinity, upper: -1 }, atLeast(2)]);
    demandStatus(await session.solve(), "infeasible");
  } finally {
    session.dispose();
  }
}

async function solvesOrFails(backend: Backend, model: Model, objective: number): Promise<void> {
  const [whole, grown] = [openLp(backend, model), openLp(backend, { rows: model.rows, columns: [] })];
  try {
    grown.addColumns(model.columns);
    for (const result of [await backend.solve(model), await whole.solve(), await grown.solve()]) {
      if (result.status !== "failed") demandPoint(model, demandOptimum(result, objective));
    }
  } finally {
    whole.dispose();
    grown.dispose();
  }
}

/** What every backend must do. */
export const conformanceCases: readonly ConformanceCase[] = [
  ...OPTIMA.map(([name, model, objective]): ConformanceCase => ({
    name: `solves ${name}`,
    run: async (backend) => demandPoint(model, demandOptimum(await backend.solve(model), objective)),
  })),
  ...EXTREME.map(([name, model, objective]): ConformanceCase => ({
    name: `is right, or says that it failed, on ${name}`,
    run: (backend) => solvesOrFails(backend, model, objective),
  })),
  ...INFEASIBLE.map(([name, model]): ConformanceCase => ({
    name: `rules out ${name}`,
    run: async (backend) => demandStatus(await backend.solve(model), "infeasible"),
  })),
  ...UNBOUNDED.map(([name, model]): ConformanceCase => ({
    name: `fails on ${name}`,
    run: async (backend) => demandStatus(await backend.solve(model), "failed"),
  })),
  ...[0, 0.001, 0.2].map((timeLimitSeconds): ConformanceCase => ({
    name: `stops at a limit of ${timeLimitSeconds} s, and does not call that infeasible`,
    async run(backend: Backend): Promise<void> {
      const { model } = marketSplit();
      demandStop(await backend.solve(model, { timeLimitSeconds }), model, "time");
    },
  })),
  {
    name: "is not misled by a start that is poor or infeasible",
    async run(backend: Backend): Promise<void> {
      const model = { ...diet(1), columns: diet(1).columns.map((each) => ({ ...each, integer: true })) };
      demandOptimum(await backend.solve(model, { start: [9, 9] }), 9);
      demandOptimum(await backend.solve(model, { start: [0, 0] }), 9);
    },
  },
  {
    name: "stops at a node limit",
    needs: "nodeLimit",
    async run(backend: Backend): Promise<void> {
      const { model, planted } = marketSplit();
      demandStop(await backend.solve(model, { nodeLimit: 5, start: planted }), model, "nodes");
    },
  },
  {
    name: "prices the rows of an LP",
    needs: "duals",
    async run(backend: Backend): Promise<void> {
      demandOptimum(await backend.solve(diet(1e-12)), 9e-12, [1.5e-12, 0.5e-12]);
      demandOptimum(await backend.solve(RANGES), -7, [-1.5, 0.5, 0]);
    },
  },
  { name: "follows new columns, costs and rows in a session", run: followsChanges },
  {
    name: "has the session that it declares",
    needs: "addColumns",
    run: (backend) => (backend.openLp ? Promise.resolve() : Promise.reject(new Error("openLp is missing"))),
  },
];
