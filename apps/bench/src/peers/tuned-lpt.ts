// LPT as fast as we can make it: a radix sort, then a heap whose sift has no unpredictable branch. It shares no code
// with the product, so that it stays a fixed mark. A native sort, a plain heap and a tournament tree are all slower.
const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const LONGEST_INSERTION = 64;

/** One stable pass over (key, job) pairs. `starts` comes in as the count of each digit. */
function scatter(from: Int32Array, to: Int32Array, starts: Int32Array, shift: number): void {
  for (let digit = 0, total = 0; digit < DIGITS; digit++) {
    const count = starts[digit];
    starts[digit] = total;
    total += count;
  }
  for (let at = 0; at < from.length; at += 2) {
    const key = from[at];
    const place = 2 * starts[(key >>> shift) & (DIGITS - 1)]++;
    to[place] = key;
    to[place + 1] = from[at + 1];
  }
}

/** Pairs each job with the complement of its rate's upper 32 bits, which rises as the rate falls; counts the digits. */
function writeKeys(rates: Float64Array, pairs: Int32Array, counts: Int32Array): void {
  const words = new Int32Array(rates.buffer, rates.byteOffset, 2 * rates.length);
  for (let job = 0; job < rates.length; job++) {
    const key = ~words[2 * job + 1];
    pairs[2 * job] = key;
    pairs[2 * job + 1] = job;
    counts[key & (DIGITS - 1)]++;
    counts[DIGITS + ((key >>> DIGIT_BITS) & (DIGITS - 1))]++;
    counts[2 * DIGITS + (key >>> (2 * DIGIT_BITS))]++;
  }
}

/** Orders the jobs that share their upper bits. Returns false, leaving `order` a permutation, if they are many. */
function finishByInsertion(order: Int32Array, sorted: Float64Array): boolean {
  for (let next = 1; next < order.length; next++) {
    const rate = sorted[next];
    if (rate <= sorted[next - 1]) continue;
    const job = order[next];
    let at = next;
    for (; at > 0 && sorted[at - 1] < rate; at--) {
      sorted[at] = sorted[at - 1];
      order[at] = order[at - 1];
    }
    sorted[at] = rate;
    order[at] = job;
    if (next - at > LONGEST_INSERTION) return false;
  }
  return true;
}

function gather(pairs: Int32Array, rates: Float64Array, order: Int32Array, sorted: Float64Array): void {
  for (let rank = 0; rank < order.length; rank++) sorted[rank] = rates[(order[rank] = pairs[2 * rank + 1])];
}

/** Gives each job in turn to the lightest machine. The heap is counted from 1, and ends in a sentinel. */
function place(order: Int32Array, sorted: Float64Array, machines: number, assignment: Int32Array): void {
  const loads = new Float64Array(machines + 2).fill(Infinity, machines + 1);
  const owners = Int32Array.from(loads, (_, node) => node - 1);
  for (let rank = 0; rank < order.length; rank++) {
    const machine = owners[1];
    const load = loads[1] + sorted[rank];
    assignment[order[rank]] = machine;
    let node = 1;
    for (let child = 2; child <= machines; child = 2 * node) {
      child += +(loads[child + 1] < loads[child]);
      if (loads[child] >= load) break;
      loads[node] = loads[child];
      owners[node] = owners[child];
      node = child;
    }
    loads[node] = load;
    owners[node] = machine;
  }
}

export function tunedLpt(rates: Float64Array, machines: number): Int32Array {
  const jobs = rates.length;
  const [spare, pairs] = [new Int32Array(2 * jobs), new Int32Array(2 * jobs)];
  const counts = new Int32Array(3 * DIGITS);
  writeKeys(rates, spare, counts);
  scatter(spare, pairs, counts.subarray(0, DIGITS), 0);
  scatter(pairs, spare, counts.subarray(DIGITS, 2 * DIGITS), DIGIT_BITS);
  scatter(spare, pairs, counts.subarray(2 * DIGITS), 2 * DIGIT_BITS);

  // The sort's two buffers are used again: the order overwrites pairs that have been read.
  const [order, sorted] = [pairs.subarray(0, jobs), new Float64Array(spare.buffer)];
  gather(pairs, rates, order, sorted);
  if (!finishByInsertion(order, sorted)) {
    order.sort((a, b) => rates[b] - rates[a]);
    sorted.sort().reverse();
  }
  const assignment = pairs.subarray(jobs);
  place(order, sorted, machines, assignment);
  return assignment;
}
