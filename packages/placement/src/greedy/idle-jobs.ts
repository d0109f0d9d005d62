/**
 * Completes an assignment of the positive jobs, which come first. It moves a job to each empty machine while another
 * holds two, which only levels the loads, and deals out the jobs of rate 0 by count, within the slots.
 */
export function withIdleJobs(positive: Int32Array, jobs: number, machines: number): Int32Array {
  const assignment = new Int32Array(jobs);
  assignment.set(positive);
  const held = new Int32Array(machines);
  for (let job = 0; job < positive.length; job++) held[positive[job]]++;

  for (let job = positive.length - 1, empty = held.indexOf(0); job >= 0 && empty >= 0; job--) {
    if (held[assignment[job]] < 2) continue;
    held[assignment[job]]--;
    held[(assignment[job] = empty)]++;
    empty = held.indexOf(0, empty);
  }

  // Filling up to the mean count never passes the slots, and the first pass leaves no machine empty.
  let job = positive.length;
  for (const most of [1, Math.floor(jobs / machines), Math.ceil(jobs / machines)]) {
    for (let machine = 0; machine < machines && job < jobs; machine++) {
      for (; held[machine] < most && job < jobs; held[machine]++) assignment[job++] = machine;
    }
  }
  return assignment;
}
