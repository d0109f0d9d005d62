// The models of the conformance suite. Each optimum is small enough to check by hand.
import type { Column, Model, Row } from "./model.js";

const exactly = (value: number): Row => ({ lower: value, upper: value });
export const atLeast = (lower: number): Row => ({ lower, upper: Infinity });
const atMost = (upper: number): Row => ({ lower: -Infinity, upper });

/** A column from its coefficient in every row. */
export function column(cost: number, coefficients: readonly number[], more: Partial<Column> = {}): Column {
  const rows = coefficients.flatMap((value, row) => (value === 0 ? [] : [row]));
  return { cost, rows, values: rows.map((row) => coefficients[row]), ...more };
}

const whole = { integer: true };

/** Pay 6 in coins of 1, 3 and 4 at the given price a coin: two threes, where greedy takes three coins. */
function coins(price: number, ...more: Column[]): Model {
  return { rows: [exactly(6)], columns: [...more, ...[4, 1, 3].map((coin) => column(price, [coin], whole))] };
}

/** Optimal at (3, 1) with the duals (3/2, 1/2), for a price of 1. */
export function diet(price: number): Model {
  return { rows: [atLeast(4), atLeast(6)], columns: [column(2 * price, [1, 1]), column(3 * price, [1, 3])] };
}

/** Optimal at (3, 2) with the duals (−3/2, 1/2, 0): the upper end of one range binds, and the lower of another. */
export const RANGES: Model = {
  rows: [
    { lower: 1, upper: 5 },
    { lower: 1, upper: 4 },
    { lower: -Infinity, upper: Infinity },
  ],
  columns: [column(-1, [1, 1, 1]), column(-2, [1, -1, 7])],
};

export const OPTIMA: readonly (readonly [name: string, model: Model, objective: number])[] = [
  ["an LP", diet(1), 9],
  ["ranged and free rows", RANGES, -7],
  ["equality rows", { rows: [exactly(5), exactly(1)], columns: [column(1, [1, 1]), column(2, [1, -1])] }, 7],
  ["equality rows in integers", coins(1), 2],
  [
    "an ILP whose relaxation is fractional",
    { rows: [atMost(6), atMost(45)], columns: [column(-5, [1, 5], whole), column(-8, [1, 9], whole)] },
    -40,
  ],
  [
    "integer and continuous columns",
    { rows: [atLeast(2.5)], columns: [column(1, [1], whole), column(1.5, [1])] },
    2.75,
  ],
  [
    "bounded, fixed, negative and free columns",
    {
      rows: [atLeast(-4)],
      columns: [
        column(-1, [0], { upper: 2.5, integer: true }),
        column(1, [1], { lower: 3, upper: 3 }),
        column(1, [0], { lower: -2 }),
        column(1, [1], { lower: -Infinity }),
      ],
    },
    -8,
  ],
  ["a zero objective", coins(0), 0],
  ["tiny costs", coins(1e-12), 2e-12],
  ["tiny costs in an LP", diet(1e-12), 9e-12],
  ["huge costs", coins(1e25), 2e25],
  ["tiny costs beside a huge one", coins(1e-12, column(1e25, [6], whole)), 2e-12],
  ["a model with no rows", { rows: [], columns: [column(2, [], { lower: 1 })] }, 2],
  ["a model with no columns", { rows: [atMost(1)], columns: [] }, 0],
];

/** LPs that a backend may fail on, but must not throw on or answer wrongly. */
export const EXTREME: readonly (readonly [name: string, model: Model, objective: number])[] = [
  ["a tiny coefficient", { rows: [atLeast(1)], columns: [column(1, [1e-10], { upper: 1e12 })] }, 1e10],
  [
    "a tiny coefficient beside a usual one",
    { rows: [atLeast(1)], columns: [column(1e-11, [1e-10]), column(1, [1])] },
    0.1,
  ],
  ["a huge coefficient", { rows: [atLeast(1e16)], columns: [column(1, [1e16])] }, 1],
  ["a huge end", { rows: [atLeast(1e21)], columns: [column(1, [1])] }, 1e21],
];

export const INFEASIBLE: readonly (readonly [name: string, model: Model])[] = [
  ["an infeasible LP", { rows: [atLeast(3), atMost(2)], columns: [column(1, [1, 1]), column(1, [1, 1])] }],
  [
    "an ILP with only fractional points",
    { rows: [exactly(7)], columns: [column(1, [2], whole), column(1, [4], whole)] },
  ],
  ["a row that no column can meet", { rows: [atLeast(1), atLeast(1)], columns: [column(1, [1, 0], whole)] }],
];

export const UNBOUNDED: readonly (readonly [name: string, model: Model])[] = [
  ["an unbounded LP", { rows: [atLeast(1)], columns: [column(-1, [1])] }],
  ["an unbounded ILP", { rows: [atLeast(1)], columns: [column(-1, [1], whole)] }],
];

/** A market split problem: equalities over 0/1 columns, with a planted solution; a known hard kind for branching. */
export function marketSplit(): { model: Model; planted: number[] } {
  const [rowCount, columnCount] = [7, 60];
  let state = 1;
  const random = (below: number): number => (state = (state * 48271) % 2147483647) % below;
  const planted = Array.from({ length: columnCount }, () => random(2));
  const weights = planted.map(() => Array.from({ length: rowCount }, () => 1 + random(99)));
  const rows = weights[0].map((_, row) => exactly(planted.reduce((sum, x, j) => sum + x * weights[j][row], 0)));
  const columns = weights.map((coefficients) => column(1 + random(9), coefficients, { upper: 1, integer: true }));
  return { model: { rows, columns }, planted };
}
