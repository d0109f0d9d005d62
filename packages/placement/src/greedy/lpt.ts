/** LPT on descending rates. The first jobs go to machines 0, 1, 2, …, so peeled jobs keep their own index. */
export function lptOfSorted(rates: Float64Array, machines: number, slots: number): Int32Array {
  const assignment = new Int32Array(rates.length);
  for (let job = 0; job < Math.min(machines, rates.length); job++) assignment[job] = job;
  if (rates.length <= machines) return assignment;

  // A binary heap of the machines by load. Ascending order is a heap; the last entry is a sentinel.
  const loads = new Float64Array(machines + 1).fill(Infinity);
  const ids = new Int32Array(machines);
  for (let node = 0; node < machines; node++) {
    ids[node] = machines - 1 - node;
    loads[node] = rates[ids[node]];
  }
  const held = slots < Infinity ? new Int32Array(machines).fill(1) : undefined;
  for (let job = machines; job < rates.length; job++) {
    const machine = ids[0];
    assignment[job] = machine;
    const load = held && ++held[machine] >= slots ? Infinity : loads[0] + rates[job];
    // A machine that takes a job usually becomes one of the heaviest, so sink to a leaf and climb back.
    let node = 0;
    for (let child = 1; child < machines; child = 2 * node + 1) {
      child += +(loads[child + 1] < loads[child]);
      loads[node] = loads[child];
      ids[node] = ids[child];
      node = child;
    }
    for (let parent = (node - 1) >> 1; node > 0 && loads[parent] > load; parent = (node - 1) >> 1) {
      loads[node] = loads[parent];
      ids[node] = ids[parent];
      node = parent;
    }
    loads[node] = load;
    ids[node] = machine;
  }
  return assignment;
}
