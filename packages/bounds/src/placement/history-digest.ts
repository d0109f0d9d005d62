import type { History } from "./spec.js";

const ODD = [0x9e3779b1, 0x85ebca6b] as const;

function stir(state: number, word: number, odd: number): number {
  const product = Math.imul(state ^ word, odd);
  return product ^ (product >>> 15);
}

/**
 * 64 bits that tell one history from another, in whatever order its jobs come. They catch the wrong file, not a
 * forger: `verify` recomputes every claim from the history itself.
 */
export function historyDigest({ windows, loads }: History): string {
  const bits = new DataView(new ArrayBuffer(8));
  const sums = Uint32Array.of(windows, loads.length);
  for (let start = 0; start < loads.length; start += windows) {
    let [first, second] = [1, 2];
    for (let at = start; at < start + windows; at++) {
      // Adding 0 turns −0 into 0.
      bits.setFloat64(0, loads[at] + 0);
      first = stir(stir(first, bits.getInt32(0), ODD[0]), bits.getInt32(4), ODD[1]);
      second = stir(second, first ^ bits.getInt32(0), ODD[1]);
    }
    sums[0] += stir(first, second, ODD[0]);
    sums[1] += stir(second, 0, ODD[1]);
  }
  return Array.from(sums, (sum) => sum.toString(16).padStart(8, "0")).join("");
}
