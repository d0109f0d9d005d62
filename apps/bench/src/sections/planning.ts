// How few moves `rebalance` takes, and how often `solve` is certified under slots. Nothing here is a time.
import { machineLoads } from "@poi/bounds";
import { rebalance } from "@poi/planning";
import { expectedMax } from "@poi/prob";
import { solve } from "@poi/ptas";
import { drawRates, seededRandom } from "../instances.js";
import { percent, table } from "../markdown.js";

const SMALL_CLUSTERS = 300;
/** What brute force tries for one cluster. */
const MOST_ASSIGNMENTS = 16_000;
const FULL_CLUSTERS = 24;
/** Values that are this close, relatively, are equal. */
const NOISE = 1e-9;

interface Cluster {
  readonly rates: Float64Array;
  readonly current: Int32Array;
  readonly machines: number;
  readonly epsilon: number;
}

function smallCluster(seed: number): Cluster {
  const random = seededRandom(-seed);
  const below = (count: number): number => Math.floor(count * random());
  const machines = 2 + below(3);
  const mostJobs = Math.floor(Math.log(MOST_ASSIGNMENTS) / Math.log(machines));
  const jobs = 5 + below(mostJobs - 4);
  const rates = drawRates({ shape: "uniform", jobs, machines, meanLoad: 10 ** (3 * random()), seed });
  return { rates, machines, current: Int32Array.from(rates, () => below(machines)), epsilon: below(2) ? 0.01 : 0.001 };
}

/** Entry k is the least expected maximum within k moves, over every assignment. */
function leastByMoves({ rates, current, machines }: Cluster): number[] {
  const least = new Array<number>(rates.length + 1).fill(Infinity);
  const values = new Map<string, number>();
  for (let code = 0; code < machines ** rates.length; code++) {
    const assignment = current.map((_, job) => Math.floor(code / machines ** job) % machines);
    const loads = machineLoads(rates, assignment, machines).sort();
    const key = loads.join();
    const value = values.get(key) ?? expectedMax(loads);
    values.set(key, value);
    const moves = assignment.filter((machine, job) => machine !== current[job]).length;
    for (let allowed = moves; allowed < least.length; allowed++) least[allowed] = Math.min(least[allowed], value);
  }
  return least;
}

async function againstBruteForce(seed: number): Promise<string[][]> {
  let fewest = 0;
  const excesses: number[] = [];
  for (let index = 0; index < SMALL_CLUSTERS; index++) {
    const cluster = smallCluster(seed * SMALL_CLUSTERS + index);
    const least = leastByMoves(cluster);
    const needed = least.findIndex((value) => value <= Math.min(...least) * (1 + cluster.epsilon));
    const { status, moves } = await rebalance(cluster);
    if (status === "certified" && moves.length === needed) fewest++;
    if (needed < 2) continue;
    const { expectedMaxLoad } = await rebalance({ ...cluster, maxMoves: needed - 1 });
    excesses.push(expectedMaxLoad / least[needed - 1] - 1);
  }
  const missed = excesses.filter((excess) => excess > NOISE);
  const others = missed.length > 0 ? `, and at most ${percent(Math.max(...missed))} above it in the others` : "";
  return [
    [
      `${SMALL_CLUSTERS} random clusters of 5 to 13 jobs on 2 to 4 machines, at ε = 0.01 or 0.001`,
      `Certified in the fewest moves that brute force finds, in ${fewest}`,
    ],
    [
      `The ${excesses.length} of those that need two moves or more, given one too few`,
      `The best plan within the limit in ${excesses.length - missed.length}${others}`,
    ],
  ];
}

async function addingAMachine(seed: number): Promise<string[]> {
  const rates = drawRates({ shape: "alike", jobs: 1000, machines: 20, meanLoad: 5000, seed });
  const current = Int32Array.from(rates, (_, job) => job % 20);
  const results: string[] = [];
  for (const epsilon of [0.01, 0.001]) {
    const { status, moves } = await rebalance({ rates, current, machines: 21, epsilon });
    results.push(`${moves.length} moves at ε = ${epsilon}${status === "certified" ? "" : ", not certified"}`);
  }
  return ["From 20 to 21 machines, with 1,000 jobs within 10% of a mean rate of 100", results.join("; ")];
}

async function fillingSlots(seed: number): Promise<string[]> {
  let certified = 0;
  for (let index = 0; index < FULL_CLUSTERS; index++) {
    const recipe = { jobs: 64, machines: 8, meanLoad: 2e5, seed: seed * FULL_CLUSTERS + index };
    const rates = drawRates({ shape: "lognormal", ...recipe });
    if ((await solve({ rates, machines: 8, slots: 8, epsilon: 0.001 })).status === "certified") certified++;
  }
  const title = `\`solve\` on ${FULL_CLUSTERS} draws of 64 lognormal jobs that fill 8 machines of 8 [slots](#slots)`;
  return [title, `${certified} certified at ε = 0.001`];
}

export const planning = async (seed: number): Promise<string> =>
  table(["Case", "Result"], [...(await againstBruteForce(seed)), await addingAMachine(seed), await fillingSlots(seed)]);
