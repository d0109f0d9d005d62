// Stage 1 without a sort, for many jobs a machine. The jobs are cut into consecutive blocks of about the mean load.
// Each block then trades jobs with the next until its own load is right, which takes a few thousand trials.

/** Fewer jobs a machine give too few trades, and a sort is then cheap beside the rest of the solve. */
const LEAST_JOBS_PER_MACHINE = 100;
/** Trades tried for each job before giving up, so that a failure costs a small part of LPT's time. */
const TRIALS_PER_JOB = 48;

/** An assignment with every load within `tolerance` of the mean load, if one is found in linear time. */
export function fillEvenly(
  rates: ArrayLike<number>,
  machines: number,
  meanLoad: number,
  tolerance: number,
): Int32Array | undefined {
  if (rates.length < LEAST_JOBS_PER_MACHINE * machines) return undefined;
  const assignment = new Int32Array(rates.length);
  const trader = new Trader(rates, assignment, tolerance / 2);
  // What the machines up to this one carry beyond their share; the next block starts with that much less.
  let excess = 0;
  let [earlier, start, end] = [0, 0, 0];
  for (let machine = 0; machine < machines; machine++) {
    let over = excess - meanLoad;
    const last = machine === machines - 1;
    for (; end < rates.length && (last || over + rates[end] / 2 < 0); end++) {
      over += rates[end];
      assignment[end] = machine;
    }
    if (end === start) return undefined;
    if (machine > 0 && !trader.settle(machine - 1, earlier, start, end, excess)) return undefined;
    [earlier, start, excess] = [start, end, over];
  }
  return assignment;
}

class Trader {
  private trials = 1e6;

  constructor(
    private readonly rates: ArrayLike<number>,
    private readonly assignment: Int32Array,
    private readonly tolerance: number,
  ) {}

  /** Trades between the blocks [from, middle) and [middle, to) until `machine` has shed `excess`. */
  settle(machine: number, from: number, middle: number, to: number, excess: number): boolean {
    const { rates, assignment, tolerance } = this;
    this.trials += TRIALS_PER_JOB * (to - middle);
    let over = excess;
    let size = Math.abs(over);
    for (let own = from; own < middle && size > tolerance; own++) {
      if (assignment[own] !== machine) continue;
      const without = over - rates[own];
      let partner = -1;
      if (Math.abs(without) < size) [partner, size] = [own, Math.abs(without)];
      for (let other = middle; other < to; other++) {
        const after = Math.abs(without + rates[other]);
        if (after < size && assignment[other] !== machine) {
          partner = other;
          size = after;
        }
      }
      if (partner >= 0) {
        over = partner === own ? without : without + rates[partner];
        assignment[partner] = machine;
        assignment[own] = machine + 1;
      }
      this.trials -= to - middle;
      if (this.trials < 0) return false;
    }
    return size <= tolerance;
  }
}
