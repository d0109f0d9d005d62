import FlatQueue from "flatqueue";
import { checkMachines, checkRates } from "./checks.js";
import { scramble } from "./scramble.js";

/** Each job goes to the hash of its name, modulo the machines. The hash is FNV-1a, mixed so that its low bits are fair. */
export function hashing(names: readonly string[], machines: number): Int32Array {
  checkMachines(machines);
  const assignment = new Int32Array(names.length);
  names.forEach((name, job) => {
    let hash = 0x811c9dc5;
    for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
    assignment[job] = scramble(hash) % machines;
  });
  return assignment;
}

/** Job i goes to machine i modulo the machines. */
export function roundRobin(jobs: number, machines: number): Int32Array {
  checkMachines(machines);
  return new Int32Array(jobs).map((_, job) => job % machines);
}

/** Graham's rule: each job, in input order, goes to the lightest machine. O(n log m). */
export function graham(rates: ArrayLike<number>, machines: number): Int32Array {
  checkMachines(machines);
  checkRates(rates);
  const assignment = new Int32Array(rates.length);
  const used = Math.min(machines, rates.length);
  const lightest = new FlatQueue(used);
  for (let job = 0; job < rates.length; job++) {
    const load = job < used ? 0 : (lightest.peekValue() ?? 0);
    assignment[job] = job < used ? job : (lightest.pop() ?? 0);
    lightest.push(assignment[job], load + rates[job]);
  }
  return assignment;
}
