// Lemma 14, both ways, in O(n + m). Large jobs keep their machines. The pool is laid out on a line and cut where each
// machine's share ends; a cut moves by less than one block, so no machine gains more than δμ from it.
import type { Rounding } from "./round.js";

function checkAssignment(assignment: ArrayLike<number>, jobs: number, machines: number): void {
  if (!Number.isInteger(machines) || machines < 1) {
    throw new RangeError(`machines must be a whole number ≥ 1, got ${machines}`);
  }
  if (assignment.length !== jobs) throw new RangeError(`Expected machines for ${jobs} jobs, got ${assignment.length}`);
  for (let job = 0; job < jobs; job++) {
    const machine = assignment[job];
    if (!(Number.isInteger(machine) && machine >= 0 && machine < machines)) {
      throw new RangeError(`Job ${job} is on machine ${machine}, which is not one of 0 to ${machines - 1}`);
    }
  }
}

/** Takes machines from `source` for the `large` jobs, and deals out `items` more so that machine j gets `shares[j]`. */
function deal(
  source: ArrayLike<number>,
  large: number,
  shares: Float64Array,
  items: number,
  sizeOf: (item: number) => number,
): Int32Array {
  const assignment = new Int32Array(large + items);
  for (let job = 0; job < large; job++) assignment[job] = source[job];
  // Whatever rounding error leaves over goes to the last machine with a share.
  const last = shares.findLastIndex((share) => share > 0);
  let machine = 0;
  let room = shares[0];
  for (let item = 0; item < items; item++) {
    while (room <= 0 && machine < last) room += shares[++machine];
    assignment[large + item] = machine;
    room -= sizeOf(item);
  }
  return assignment;
}

/**
 * From an assignment of the rounded jobs to one of the jobs. Each load is at most its rounded load plus δμ, which is
 * within the lemma's factor 1+5δ for rounded loads of at least μ/5.
 */
export function lift({ large, blocks, pooled }: Rounding, rounded: ArrayLike<number>, machines: number): Int32Array {
  checkAssignment(rounded, large + blocks, machines);
  const shares = new Float64Array(machines);
  for (let block = 0; block < blocks; block++) shares[rounded[large + block]]++;
  return deal(rounded, large, shares, pooled.length, (job) => pooled[job]);
}

/**
 * From an assignment of the jobs to one of the rounded jobs. Each rounded load is at most 1+2δ times the load, plus
 * δμ, which is within the lemma's factor 1+5δ for loads of at least μ/3.
 */
export function roundAssignment(
  { large, blocks, pooled }: Rounding,
  assignment: ArrayLike<number>,
  machines: number,
): Int32Array {
  checkAssignment(assignment, large + pooled.length, machines);
  const shares = new Float64Array(machines);
  pooled.forEach((size, job) => (shares[assignment[large + job]] += size));
  return deal(assignment, large, shares, blocks, () => 1);
}
