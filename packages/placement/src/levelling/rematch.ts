import type { Pause } from "@poi/bounds";
import { descendingOrder } from "../descending-order.js";
import type { Random } from "../random.js";
import type { Layout } from "../layout.js";

/** How far along a machine's ring the job to give up may be. */
const REACH = 8;
const MOVES_BETWEEN_PAUSES = 2 ** 16;

/**
 * Takes one job from every machine, and gives the largest to the machine left lightest, and so on. By the
 * rearrangement inequality no other way of giving them back is more level, so this makes the best cycle of swaps.
 */
export async function rematch(layout: Layout, random: Random, pause: Pause): Promise<void> {
  const { machines, held, loads, rates } = layout;
  const jobs = new Int32Array(machines).fill(-1);
  const sizes = new Float64Array(machines);
  const remainders = new Float64Array(machines);
  for (let machine = 0; machine < machines; machine++) {
    if (held[machine] === 0) continue;
    jobs[machine] = layout.rotate(machine, random.below(Math.min(held[machine], REACH)));
    sizes[machine] = rates[jobs[machine]];
    remainders[machine] = Math.max(0, loads[machine] - sizes[machine]);
  }
  await pause();
  const bySize = descendingOrder(sizes).order;
  await pause();
  const byRemainder = descendingOrder(remainders).order;
  for (let rank = 0; rank < machines; rank++) {
    if (rank % MOVES_BETWEEN_PAUSES === 0) await pause();
    const [job, to] = [jobs[bySize[rank]], byRemainder[machines - 1 - rank]];
    if (job >= 0 && to !== bySize[rank]) layout.move(job, to);
  }
}
