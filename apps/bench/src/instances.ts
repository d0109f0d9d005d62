import type { Setting } from "./clusters.js";

type Random = () => number;

/** The law of a job's size, before scaling. */
const SHAPES = {
  uniform: (random) => random(),
  lognormal: (random) => Math.exp(0.6 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random())),
  pareto: (random) => random() ** -0.8,
  middling: (random) => 0.2 + 0.3 * random(),
  alike: (random) => 0.9 + 0.2 * random(),
  "ten sizes": (random) => Math.ceil(10 * random()),
  equal: () => 1,
} satisfies Record<string, (random: Random) => number>;

export type Shape = keyof typeof SHAPES;
export const ALL_SHAPES = Object.keys(SHAPES) as Shape[];

/** All that is needed to draw an instance again in another process. */
export interface Recipe {
  readonly shape: Shape;
  readonly jobs: number;
  readonly machines: number;
  readonly meanLoad: number;
  readonly seed: number;
  /** By default the machines are identical, and there are no rules. */
  readonly setting?: Setting;
}

/** A Weyl sequence through MurmurHash3's finaliser; uniform on (0, 1). */
export function seededRandom(seed: number): Random {
  const state = Int32Array.of(Math.imul(seed, 0x632be5ab));
  return () => {
    let bits = (state[0] += 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

export function drawRates({ shape, jobs, machines, meanLoad, seed }: Recipe): Float64Array {
  const random = seededRandom(seed);
  const rates = new Float64Array(jobs);
  let total = 0;
  for (let job = 0; job < jobs; job++) total += rates[job] = SHAPES[shape](random);
  const scale = (meanLoad * machines) / total;
  for (let job = 0; job < jobs; job++) rates[job] *= scale;
  return rates;
}
