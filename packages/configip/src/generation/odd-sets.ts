// Finds odd sets that a fractional solution breaks. Some machine of a whole solution holds an odd number of an odd
// set's jobs, so a set is broken when less than one machine does. Gaussian elimination modulo 2 adds classes together
// until the fillings with the largest shares hold even numbers.
import { mostPairsIn, pairsIn } from "./covering.js";
import type { MasterSolution } from "./master.js";

const NEW_SETS = 5;
const MOST_SETS = 32;
/** Valuing a cut tries every choice from the classes of its sets. */
const MOST_CLASSES = 40;
const LEAST_EXCESS = 0.05;

/** A set of classes, and the fillings that hold an odd number of its jobs, as bits. */
interface Sum {
  readonly classes: bigint;
  readonly odd: bigint;
}

/** The smallest few of the broken sets that there is room for beside those `kept`. */
export function brokenOddSets(
  counts: readonly number[],
  used: MasterSolution["used"],
  kept: readonly (readonly number[])[],
): number[][] {
  const excessOf = (set: readonly number[]): number =>
    used.reduce((sum, { filling, machines }) => sum + machines * pairsIn(set, filling.classes), 0) -
    mostPairsIn(set, counts);
  const chosen: number[][] = [];
  let members = new Set(kept.flat());
  for (const set of candidates(counts, used).sort((a, b) => a.length - b.length)) {
    if (chosen.length >= Math.min(NEW_SETS, MOST_SETS - kept.length)) break;
    const grown = new Set([...members, ...set]);
    if (grown.size > MOST_CLASSES || excessOf(set) < LEAST_EXCESS) continue;
    chosen.push(set);
    members = grown;
  }
  return chosen;
}

/** Every odd set that the elimination passes through. Large jobs come first: small ones are easily swapped away. */
function candidates(counts: readonly number[], used: MasterSolution["used"]): number[][] {
  const split = used
    .filter(({ machines }) => Math.abs(machines - Math.round(machines)) > 1e-6)
    .sort((a, b) => b.machines - a.machines);
  const odd = new Map<number, bigint>();
  for (const [i, { filling }] of split.entries()) {
    for (const k of filling.classes) odd.set(k, (odd.get(k) ?? 0n) ^ (1n << BigInt(i)));
  }
  const pivots = new Map<bigint, Sum>();
  const seen = new Set<bigint>();
  for (const [k, fillings] of [...odd].sort(([a], [b]) => b - a)) {
    let sum: Sum = { classes: 1n << BigInt(k), odd: fillings };
    for (seen.add(sum.classes); sum.odd !== 0n; seen.add(sum.classes)) {
      const first = sum.odd & -sum.odd;
      const pivot = pivots.get(first);
      if (!pivot) {
        pivots.set(first, sum);
        break;
      }
      sum = { classes: sum.classes ^ pivot.classes, odd: sum.odd ^ pivot.odd };
    }
  }
  return Array.from(seen, bitsOf).filter(
    (set) => set.length <= MOST_CLASSES && set.reduce((jobs, k) => jobs + counts[k], 0) % 2 === 1,
  );
}

function bitsOf(bits: bigint): number[] {
  const digits = bits.toString(2);
  return Array.from(digits.matchAll(/1/g), ({ index }) => digits.length - 1 - index).reverse();
}
