// Σ counts[i]·g(loads[i]) for a smooth g needs only a few loads in each narrow bin: g is a polynomial there, to
// rounding error, so the bin's Chebyshev nodes with interpolation weights give the same sum.

const NODES = 16;
/** In units of min(load, √load), the scale on which a Poisson tail changes with its mean. */
const BIN_WIDTH = 0.2;
/** Moments are summed in blocks, so that rounding error does not grow with millions of machines. */
const BLOCK = 1024;

/** Weights may be fractions, or negative. */
interface WeightedLoads {
  readonly loads: number[];
  readonly weights: number[];
}

/** Replaces the loads above `floor` by a number of weighted loads that does not grow with theirs. */
export function condense(
  loads: ArrayLike<number>,
  counts: ArrayLike<number> | undefined,
  floor: number,
): WeightedLoads {
  const bins = new Map<number, number[]>();
  for (let i = 0; i < loads.length; i++) {
    const load = loads[i];
    if (load <= floor || counts?.[i] === 0) continue;
    const key = Math.floor((load < 1 ? Math.log(load) : 2 * Math.sqrt(load) - 2) / BIN_WIDTH);
    const members = bins.get(key);
    if (members) members.push(i);
    else bins.set(key, [i]);
  }

  const condensed: WeightedLoads = { loads: [], weights: [] };
  const add = (load: number, weight: number): void => {
    condensed.loads.push(load);
    condensed.weights.push(weight);
  };
  for (const members of bins.values()) {
    if (members.length <= NODES) for (const i of members) add(loads[i], counts?.[i] ?? 1);
    else addNodes(members, loads, counts, add);
  }
  return condensed;
}

function addNodes(
  members: readonly number[],
  loads: ArrayLike<number>,
  counts: ArrayLike<number> | undefined,
  add: (load: number, weight: number) => void,
): void {
  let low = Infinity;
  let high = 0;
  for (const i of members) {
    low = Math.min(low, loads[i]);
    high = Math.max(high, loads[i]);
  }
  const width = high - low;

  const moments = new Float64Array(NODES);
  const block = new Float64Array(NODES);
  for (let start = 0; start < members.length; start += BLOCK) {
    block.fill(0);
    for (let member = start; member < Math.min(start + BLOCK, members.length); member++) {
      const i = members[member];
      const x = width > 0 ? (2 * (loads[i] - low)) / width - 1 : 0;
      let polynomial = counts?.[i] ?? 1;
      let next = polynomial * x;
      for (let degree = 0; degree < NODES; degree++) {
        block[degree] += polynomial;
        const after = 2 * x * next - polynomial;
        polynomial = next;
        next = after;
      }
    }
    for (let degree = 0; degree < NODES; degree++) moments[degree] += block[degree];
  }

  if (width === 0) {
    add(low, moments[0]);
    return;
  }
  for (let node = 0; node < NODES; node++) {
    const angle = (Math.PI * (node + 0.5)) / NODES;
    let weight = moments[0];
    for (let degree = 1; degree < NODES; degree++) weight += 2 * moments[degree] * Math.cos(degree * angle);
    add(low + (width * (1 + Math.cos(angle))) / 2, weight / NODES);
  }
}
