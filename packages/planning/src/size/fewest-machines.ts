// The search over the number of machines. It knows the problem only by the answers to one question.
import { overflowProbability } from "@poi/prob";
import type { Budget } from "../budget.js";
import type { SizeOptions } from "./options.js";

/** The budgets of the passes that narrow the number of machines. Only the last may take long. */
const PASS_ROUNDS = [0, 2, Infinity];

/** Up to this many jobs the whole first pass takes moments, so it runs even when the time is up. */
const QUICK_JOBS = 10_000;

/** The time of so many first plans is kept back: one for the next question, and the rest for the final plan. */
const RESERVE = 3;

export type Answer<Proof> =
  | { readonly status: "fits"; readonly assignment: Int32Array }
  | { readonly status: "impossible"; readonly certificate: Proof }
  | { readonly status: "unknown" };

export interface Sizing<Proof> {
  readonly totalRate: number;
  /** Where the search may start, if the risk alone would let it start lower. */
  readonly least: number;
  /** The most machines to ask about. */
  readonly most: number;
  /** A plan that fits on `most` machines, if one is known. */
  readonly fallback?: Int32Array;
  /** Do the jobs fit on so many machines? It may work for so many rounds. */
  ask(machines: number, rounds: number): Promise<Answer<Proof>>;
}

export interface Fit<Proof> {
  readonly machines: number;
  readonly assignment: Int32Array;
  readonly minimal: boolean;
  readonly minimalCertificate?: Proof;
}

/** The fewest machines that would do if load could be split at will: where the search starts. */
function fewestIfDivisible(total: number, most: number, { capacity, risk, objective }: SizeOptions): number {
  if (objective === "deterministic") return Math.min(most, Math.ceil(total / capacity) || 1);
  let [tooFew, enough] = [0, most];
  while (enough - tooFew > 1) {
    const machines = Math.floor((tooFew + enough) / 2);
    if (overflowProbability(capacity, [total / machines], [machines]) <= risk) enough = machines;
    else tooFew = machines;
  }
  return enough;
}

/** Undefined if no number up to `most` was found to do. */
export async function findFewestMachines<Proof>(
  sizing: Sizing<Proof>,
  options: SizeOptions,
  budget: Budget,
): Promise<Fit<Proof> | undefined> {
  const { rates, slots = Infinity, onProgress } = options;
  const { clock } = budget;
  let assignment = sizing.fallback;
  let enough = assignment ? sizing.most : sizing.most + 1;
  let hasFitted = false;
  /** What a question takes with no rounds, which the clock cannot cut short. */
  let leastSeconds = 0;
  // No machines, or too few slots, is impossible by counting and needs no certificate.
  const tooFewByCounting = Math.max(1, Math.ceil(rates.length / slots)) - 1;
  let tooFew = tooFewByCounting;
  let minimalCertificate: Proof | undefined;
  const report = (): void => onProgress?.({ seconds: clock.seconds, enough: assignment ? enough : Infinity, tooFew });
  clock.onYield = report;

  for (const rounds of PASS_ROUNDS) {
    let failed = tooFew;
    // The first pass gallops up from an estimate. The last steps down, since each question may take all the time.
    let guess =
      rounds > 0 ? Infinity : Math.max(sizing.least, fewestIfDivisible(sizing.totalRate, sizing.most, options)) - 1;
    for (let stride = 1; enough - failed > 1; stride *= 2) {
      const isLate = (await clock.isOver()) || clock.secondsLeft < RESERVE * leastSeconds;
      if (isLate && (rounds > 0 || rates.length > QUICK_JOBS)) {
        if (rounds > 0 || hasFitted) break;
        // Nothing better than a machine for each job is known yet, so hurry to a count that fits.
        stride = Math.max(stride, Math.ceil(guess / 8));
        guess = (failed > tooFewByCounting ? failed : guess) + stride;
      }
      const middle = Math.floor((failed + enough) / 2);
      const machines = rounds === Infinity ? enough - 1 : Math.max(failed + 1, Math.min(guess, middle));
      const asked = clock.seconds;
      const answer = await sizing.ask(machines, rounds);
      if (rounds === 0 && rates.length > QUICK_JOBS) leastSeconds = clock.seconds - asked;
      if (answer.status === "fits") [enough, assignment, hasFitted] = [machines, answer.assignment, true];
      else failed = machines;
      if (answer.status === "impossible") [tooFew, minimalCertificate] = [machines, answer.certificate];
      guess = Math.max(guess, machines + stride);
      report();
    }
  }
  const minimal = tooFew === enough - 1;
  return (
    assignment && {
      machines: enough,
      assignment,
      minimal,
      ...(minimal && minimalCertificate && { minimalCertificate }),
    }
  );
}
