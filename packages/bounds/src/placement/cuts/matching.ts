/** Larger groups take too long to match, and pay only what each member would alone. */
const MOST_WORK = 1e8;

/**
 * The least cost of giving each member a place, where place p has `seats[p]` seats and `costs[member][p]` is at least
 * 0, or `Infinity` if it is barred. `Infinity` if there is no such way.
 *
 * Shortest paths only choose a rent for each place. The result is the Lagrangian bound for those rents, which holds
 * whatever they are, rounded down.
 */
export function leastMatching(costs: readonly Float64Array[], seats: readonly number[]): number {
  const rents = new Float64Array(seats.length);
  if (costs.length ** 2 * seats.length <= MOST_WORK && !raiseRents(costs, seats, rents)) return Infinity;
  const paid = costs.reduce(
    (sum, own) => sum + own.reduce((least, cost, p) => Math.min(least, cost + rents[p]), Infinity),
    0,
  );
  const refund = rents.reduce((sum, rent, place) => sum + rent * seats[place], 0);
  const error = (costs.length + seats.length + 2) * Number.EPSILON;
  return Math.max(0, paid * (1 - error) - refund * (1 + error));
}

/** Seats the members one by one, each along the cheapest chain of displacements. False if one has no chain. */
function raiseRents(costs: readonly Float64Array[], seats: readonly number[], rents: Float64Array): boolean {
  const seated = seats.map((): number[] => []);
  const placeOf = new Int32Array(costs.length).fill(-1);
  for (let member = 0; member < costs.length; member++) {
    const distances = costs[member].map((cost, place) => cost + rents[place]);
    const arrivals = new Int32Array(seats.length).fill(member);
    const full = new Set<number>();
    let end: number;
    for (;;) {
      end = -1;
      for (let place = 0, least = Infinity; place < seats.length; place++) {
        if (distances[place] < least && !full.has(place)) [end, least] = [place, distances[place]];
      }
      if (end < 0) return false;
      if (seated[end].length < seats[end]) break;
      full.add(end);
      for (const other of seated[end]) {
        const base = distances[end] - costs[other][end] - rents[end];
        for (let place = 0; place < seats.length; place++) {
          const distance = base + costs[other][place] + rents[place];
          if (distance < distances[place] && !full.has(place)) [distances[place], arrivals[place]] = [distance, other];
        }
      }
    }
    for (const place of full) rents[place] += Math.max(0, distances[end] - distances[place]);
    for (let place = end; place >= 0;) {
      const [mover, from] = [arrivals[place], placeOf[arrivals[place]]];
      seated[place].push(mover);
      placeOf[mover] = place;
      if (from >= 0) seated[from].splice(seated[from].indexOf(mover), 1);
      place = from;
    }
  }
  return true;
}
