// Slow and plain, and independent of the packages under test. For means up to a few hundred.

export function loadsOf(rates, assignment, machines) {
  const loads = new Array(machines).fill(0);
  rates.forEach((rate, job) => (loads[assignment[job]] += rate));
  return loads;
}

function cdfs(mean, length) {
  const values = [];
  for (let k = 0, term = Math.exp(-mean), sum = 0; k < length; term *= mean / ++k) values.push((sum += term));
  return values;
}

export function expectedMaxOf(loads) {
  const top = Math.max(...loads);
  const length = Math.ceil(top + 10 * Math.sqrt(top) + 25);
  const all = new Array(length).fill(1);
  for (const load of loads) cdfs(load, length).forEach((cdf, k) => (all[k] *= cdf));
  return all.reduce((sum, cdf) => sum + (1 - cdf), 0);
}

export function overflowOf(loads, capacity) {
  return 1 - loads.reduce((product, load) => product * cdfs(load, capacity + 1)[capacity], 1);
}

/** Every assignment within the slots. The array is reused. */
export function* assignments(jobs, machines, slots = Infinity) {
  const assignment = new Array(jobs).fill(0);
  const held = new Array(machines).fill(0);
  function* place(job) {
    if (job === jobs) return yield assignment;
    for (let machine = 0; machine < machines; machine++) {
      if (held[machine] === slots) continue;
      assignment[job] = machine;
      held[machine]++;
      yield* place(job + 1);
      held[machine]--;
    }
  }
  yield* place(0);
}

/** `least[k]` is the least expected maximum within k moves of `current`, where −1 is a new job. */
export function leastByMoves(rates, current, machines, slots) {
  const least = new Array(rates.length + 1).fill(Infinity);
  const values = new Map();
  for (const assignment of assignments(rates.length, machines, slots)) {
    const loads = loadsOf(rates, assignment, machines).sort((a, b) => a - b);
    const key = loads.join();
    if (!values.has(key)) values.set(key, expectedMaxOf(loads));
    const moves = current.filter((machine, job) => machine >= 0 && machine !== assignment[job]).length;
    least[moves] = Math.min(least[moves], values.get(key));
  }
  for (let moves = 1; moves < least.length; moves++) least[moves] = Math.min(least[moves], least[moves - 1]);
  return least;
}

/** Park and Miller's generator, in (0, 1). */
export function seeded(seed) {
  let state = (seed * 7919 + 104729) % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function poisson(random, mean) {
  let count = 0;
  for (let time = -Math.log(random()); time < mean; time -= Math.log(random())) count++;
  return count;
}
