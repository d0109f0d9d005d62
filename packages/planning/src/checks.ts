import { InputError, LIMITS } from "@poi/ptas";

export function checkMachines(machines: number): void {
  if (!Number.isInteger(machines) || machines < 1 || machines > LIMITS.machines) {
    throw new InputError(`machines must be a whole number from 1 to ${LIMITS.machines}, got ${machines}`);
  }
}

/** @returns The total rate. */
export function checkRates(rates: ArrayLike<number>): number {
  if (rates.length > LIMITS.jobs) throw new InputError(`${rates.length} jobs is past the limit of ${LIMITS.jobs}`);
  let total = 0;
  for (let job = 0; job < rates.length; job++) {
    if (!(Number.isFinite(rates[job]) && rates[job] >= 0)) {
      throw new InputError(`The rate of job ${job} must be a finite number of at least 0, got ${rates[job]}`);
    }
    total += rates[job];
  }
  if (total > LIMITS.totalRate) {
    throw new InputError(`The total rate ${total} is past the limit of ${LIMITS.totalRate}`);
  }
  return total;
}

/** `least` is −1 where a job may have no machine. */
export function checkAssignment(assignment: ArrayLike<number>, jobs: number, machines: number, least: 0 | -1): void {
  if (assignment.length !== jobs) {
    throw new InputError(`There are ${jobs} jobs, but the assignment has ${assignment.length} entries`);
  }
  for (let job = 0; job < jobs; job++) {
    const machine = assignment[job];
    if (!Number.isInteger(machine) || machine < least || machine >= machines) {
      throw new InputError(`Job ${job} is on machine ${machine}, but the machines are 0 to ${machines - 1}`);
    }
  }
}
