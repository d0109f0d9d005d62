// The small LP behind the multipliers: the cheapest mixture of a few points whose mean surplus is nowhere negative.
// It has a handful of rows and is solved thousands of times, so a dense simplex beats a call to a backend.

interface MixturePoint {
  readonly cost: number;
  readonly surpluses: readonly number[];
}

interface Mixture {
  readonly cost: number;
  /** The price of each surplus; none is negative. */
  readonly duals: number[];
  /** The points that have a share. */
  readonly support: number[];
}

const PIVOT = 1e-11;
const MOST_PIVOTS = 200;

/** The first point must have no negative surplus: it is the starting basis. */
export function cheapestMixture(points: readonly MixturePoint[]): Mixture {
  const [start] = points;
  const rows = start.surpluses.length + 1;
  const columns = points.length + rows - 1;
  // Row 0 sums the shares; row r > 0 defines a slack, the mean surplus r − 1. The last column is the right-hand side.
  const tableau = Array.from({ length: rows }, (_, row) => {
    const entries = new Float64Array(columns + 1);
    const own = row === 0 ? 1 : Math.max(0, start.surpluses[row - 1]);
    for (const [column, point] of points.entries()) {
      entries[column] = row === 0 ? 1 : column === 0 ? 0 : own - point.surpluses[row - 1];
    }
    if (row > 0) entries[points.length + row - 1] = 1;
    entries[columns] = own;
    return entries;
  });
  const basis = tableau.map((_, row) => (row === 0 ? 0 : points.length + row - 1));
  const costs = Float64Array.from({ length: columns + 1 }, (_, column) =>
    column < points.length ? points[column].cost : 0,
  );
  // Costs span many orders of magnitude, so reduced costs are computed afresh rather than updated.
  const reduced = (column: number): number => {
    let cost = costs[column];
    for (let row = 0; row < rows; row++) cost -= costs[basis[row]] * tableau[row][column];
    return cost;
  };

  for (let pivots = 0; pivots < MOST_PIVOTS; pivots++) {
    let entering = -1;
    for (let column = 0, least = 1e-11 * reduced(columns); column < columns; column++) {
      const cost = reduced(column);
      if (cost < least && !basis.includes(column)) [least, entering] = [cost, column];
    }
    let leaving = -1;
    for (let row = 0, least = Infinity; entering >= 0 && row < rows; row++) {
      const ratio = tableau[row][columns] / tableau[row][entering];
      if (tableau[row][entering] > PIVOT && ratio < least) [least, leaving] = [ratio, row];
    }
    if (leaving < 0) break;
    pivot(tableau, leaving, entering);
    basis[leaving] = entering;
  }
  return {
    cost: -reduced(columns),
    duals: start.surpluses.map((_, index) => Math.max(0, reduced(points.length + index))),
    support: basis.filter((column) => column < points.length),
  };
}

function pivot(tableau: readonly Float64Array[], row: number, column: number): void {
  const leading = tableau[row];
  const scale = leading[column];
  for (let i = 0; i < leading.length; i++) leading[i] /= scale;
  for (const other of tableau) {
    const factor = other[column];
    if (other !== leading && factor !== 0) for (let i = 0; i < other.length; i++) other[i] -= factor * leading[i];
  }
}
