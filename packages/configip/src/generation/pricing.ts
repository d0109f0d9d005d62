// Pricing by one bounded knapsack over the levels, in O(pieces · levels · slots). Each piece of a class yields the best
// filling in which it is the last, so a single pass gives many different columns, and the LP needs few passes.
import type { CoveringProblem, Duals, Filling } from "./covering.js";

export interface Priced extends Filling {
  readonly reducedCost: number;
}

/** A bundle of 1, 2, 4, … jobs of a class, of which any count can be made. */
interface Piece {
  readonly k: number;
  readonly jobs: number;
  readonly size: number;
  readonly price: number;
}

/** The knapsack of column generation, for a master LP of your own. It keeps its table between calls. */
export class Pricer {
  /** Whether each piece is taken, by piece, jobs allowed and level. */
  private taken = new Uint8Array(0);

  /** Fillings by ascending reduced cost; the first is the least of all. */
  price(problem: CoveringProblem, costs: Float64Array, duals: Duals): Priced[] {
    const { net, levelOf } = netCosts(costs, duals);
    const pieces = piecesOf(problem, duals.prices, net.length - 1);
    const width = usefulTop(pieces, net) + 1;
    const layers = problem.slots === undefined ? 1 : problem.slots + 1;
    const area = layers * width;
    if (this.taken.length < pieces.length * area) this.taken = new Uint8Array(pieces.length * layers * net.length);
    this.taken.fill(0, 0, pieces.length * area);

    // Up to this level more room costs nothing, so less is never better.
    const free = Math.min(net.lastIndexOf(net[0]), width - 1);
    const leastAfter = new Float64Array(pieces.length).fill(Infinity);
    for (let i = pieces.length - 1; i > 0; i--) leastAfter[i - 1] = Math.min(leastAfter[i], pieces[i].size);

    const best = new Float64Array(area);
    const found: Priced[] = [{ classes: [], level: levelOf[0], reducedCost: net[0] }];
    for (const [last, piece] of pieces.entries()) {
      if (piece.size >= width) continue;
      const used = layers > 1 ? piece.jobs : 0;
      const below = (layers - 1 - used) * width;
      let room = bestRoom(best, below, Math.max(0, free - piece.size), width - piece.size, net, piece.size);
      const reducedCost = net[room + piece.size] - best[below + room] - piece.price;
      if (reducedCost < 0) {
        const chosen = [piece];
        for (let earlier = last - 1, row = below; earlier >= 0; earlier--) {
          if (this.taken[earlier * area + row + room] === 0) continue;
          chosen.push(pieces[earlier]);
          room -= pieces[earlier].size;
          if (layers > 1) row -= pieces[earlier].jobs * width;
        }
        const classes = chosen.flatMap(({ k, jobs }) => new Array<number>(jobs).fill(k));
        found.push({ classes, level: levelOf[chosen.reduce((sum, { size }) => sum + size, 0)], reducedCost });
      }
      // A room is read again only if a later piece fits beside it.
      const rooms = Math.max(0, width - leastAfter[last]);
      for (let layer = layers - 1; layer >= used; layer--) {
        offer(best, this.taken, last * area, layer * width, rooms, used * width + piece.size, piece);
      }
    }
    return found.sort((a, b) => a.reducedCost - b.reducedCost);
  }
}

/** `net[r]` is the least of cost − slope·level − perMachine at any level from r up, and `levelOf[r]` is that level. */
export function netCosts(costs: Float64Array, duals: Duals): { net: Float64Array; levelOf: Int32Array } {
  const net = new Float64Array(costs.length);
  const levelOf = new Int32Array(costs.length);
  for (let level = costs.length - 1, least = level; level >= 0; level--) {
    net[level] = costs[level] - duals.slope * level - duals.perMachine;
    if (net[level] <= net[least]) least = level;
    levelOf[level] = least;
    net[level] = net[least];
  }
  return { net, levelOf };
}

function piecesOf(
  { sizes, counts, slots = Infinity }: CoveringProblem,
  prices: readonly number[],
  top: number,
): Piece[] {
  const pieces: Piece[] = [];
  for (const [k, size] of sizes.entries()) {
    let left = prices[k] > 0 ? Math.min(counts[k], slots, size > 0 ? Math.floor(top / size) : Infinity) : 0;
    for (let jobs = 1; left > 0; left -= jobs, jobs = Math.min(2 * jobs, left)) {
      pieces.push({ k, jobs, size: jobs * size, price: jobs * prices[k] });
    }
  }
  return pieces;
}

/** The highest level at which even a fractional knapsack could give a negative reduced cost. */
function usefulTop(pieces: readonly Piece[], net: Float64Array): number {
  let top = 0;
  let filled = 0;
  let collected = 0;
  for (const { size, price } of pieces.toSorted((a, b) => b.price * a.size - a.price * b.size)) {
    for (let level = filled + 1; level <= filled + size && level < net.length; level++) {
      if (net[level] < collected + (price * (level - filled)) / size) top = level;
    }
    filled += size;
    collected += price;
    if (filled >= net.length) break;
  }
  return top;
}

/** The room for earlier pieces at which a piece of this size does best. */
function bestRoom(
  best: Float64Array,
  row: number,
  first: number,
  rooms: number,
  net: Float64Array,
  size: number,
): number {
  let least = Infinity;
  let leastRoom = 0;
  for (let room = first; room < rooms; room++) {
    const value = net[room + size] - best[row + room];
    if (value < least) {
      least = value;
      leastRoom = room;
    }
  }
  return leastRoom;
}

function offer(
  best: Float64Array,
  taken: Uint8Array,
  page: number,
  row: number,
  rooms: number,
  back: number,
  piece: Piece,
): void {
  const { size, price } = piece;
  for (let cell = row + rooms - 1; cell >= row + size; cell--) {
    const value = best[cell - back] + price;
    if (value > best[cell]) {
      best[cell] = value;
      taken[page + cell] = 1;
    }
  }
}
