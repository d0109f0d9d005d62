import type { Pause } from "@poi/bounds";
import type { Gauge } from "../costs/gauge.js";
import { descendingOrder } from "../descending-order.js";
import type { Layout } from "../layout.js";
import type { Random } from "../random.js";
import { Step } from "../step.js";

/** How far along a machine's ring the item to give up may be. */
const REACH = 8;
const SWAPS_BETWEEN_PAUSES = 2 ** 15;

/**
 * Takes one item from every machine of a pool, and gives the largest to the machine left lowest, and so on. By the
 * rearrangement inequality no other way of giving them back is more level. It gets there by swaps that each level two
 * machines, so that one which a rule forbids can be left out.
 */
export async function rematch(
  layout: Layout,
  pool: Int32Array,
  { gauge, random, pause }: { gauge: Gauge; random: Random; pause: Pause },
): Promise<void> {
  const { held, loads, rates } = layout;
  // These follow the pool. −1 stands for no item.
  const items = pool.map((machine) =>
    held[machine] === 0 ? -1 : layout.rotate(machine, random.below(Math.min(held[machine], REACH))),
  );
  const sizes = new Float64Array(pool.length);
  const heights = new Float64Array(pool.length);
  let highest = -Infinity;
  for (let at = 0; at < pool.length; at++) {
    sizes[at] = items[at] < 0 ? 0 : rates[items[at]];
    heights[at] = gauge.heightOf(pool[at], loads[pool[at]] - sizes[at]);
    highest = Math.max(highest, heights[at]);
  }
  await pause();
  const bySize = descendingOrder(sizes).order;
  await pause();
  const byDepth = descendingOrder(heights.map((height) => highest - height)).order;

  // The item that was taken from place i is now at `placeOf[i]`, and `holds` is the inverse.
  const placeOf = pool.map((_, at) => at);
  const holds = placeOf.slice();
  const step = new Step(layout, 2);
  for (let rank = 0; rank < pool.length; rank++) {
    if (rank % SWAPS_BETWEEN_PAUSES === 0) await pause();
    const large = bySize[rank];
    const from = placeOf[large];
    const to = byDepth[rank];
    const small = holds[to];
    if (!gauge.isLevelledBy(pool[from], pool[to], loads, sizes[large] - sizes[small])) continue;
    step.clear();
    step.move(items[large], pool[to]);
    if (items[small] >= 0) step.move(items[small], pool[from]);
    if (layout.strainOf(step) > 0) continue;
    layout.take(step);
    holds[(placeOf[large] = to)] = large;
    holds[(placeOf[small] = from)] = small;
  }
}
