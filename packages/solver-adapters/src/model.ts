/** A constraint: lower ≤ Σ coefficient · variable ≤ upper. Either end may be infinite. */
export interface Row {
  readonly lower: number;
  readonly upper: number;
}

/** A variable, with its nonzero coefficients: `values[k]` stands in row `rows[k]`. */
export interface Column {
  readonly cost: number;
  readonly rows: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** Default 0. */
  readonly lower?: number;
  /** Default Infinity. */
  readonly upper?: number;
  readonly integer?: boolean;
}

/** Minimise Σ cost · variable subject to the rows. */
export interface Model {
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
}

export interface SolveOptions {
  readonly timeLimitSeconds?: number;
  /** A limit on branch-and-bound nodes, which stops at the same point every time. Needs the capability. */
  readonly nodeLimit?: number;
  /** A feasible point that the backend may start from. */
  readonly start?: ArrayLike<number>;
}

export interface Point {
  readonly values: Float64Array;
  readonly objective: number;
  /** For an LP, one price for each row: a column's reduced cost is cost − Σ duals[row] · value. */
  readonly duals?: Float64Array;
}

/** Only `infeasible` rules a model out; a limit never does. */
export type Result =
  | { readonly status: "optimal"; readonly point: Point }
  | { readonly status: "infeasible" }
  | { readonly status: "stopped"; readonly limit: "time" | "nodes"; readonly incumbent?: Point }
  | { readonly status: "failed"; readonly detail: string };

/** An LP that changes between solves. An optimal result always has duals. */
export interface LpSession {
  addColumns(columns: readonly Column[]): void;
  /** Replaces the cost of every column. */
  setCosts(costs: ArrayLike<number>): void;
  /** Replaces the ends of every row. */
  setRows(rows: readonly Row[]): void;
  solve(options?: SolveOptions): Promise<Result>;
  dispose(): void;
}

export interface Capabilities {
  /** `solve` returns duals for an LP. */
  readonly duals: boolean;
  /** `openLp` exists, and starts each solve from the last basis. */
  readonly addColumns: boolean;
  readonly nodeLimit: boolean;
}

export interface Backend {
  readonly name: string;
  readonly capabilities: Capabilities;
  /** For a backend that loads on demand. `loadBackend` awaits it, each time, before anything else is used. */
  prepare?(): Promise<void>;
  solve(model: Model, options?: SolveOptions): Promise<Result>;
  openLp?(model: Model): LpSession;
}

export type BackendName = "highs" | "glpk" | "jslp";
