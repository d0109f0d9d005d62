// The checks that every plan gets, whatever its problem.
import { gapOf, type CapacityClaims, type Plan } from "../plan.js";

export type Verdict = "verified" | "false" | "unchecked";

export interface Check {
  /** The field of the plan that makes the claim. */
  readonly claim: string;
  readonly status: Verdict;
  readonly detail: string;
}

type Figures = Pick<Plan, "status" | "epsilon" | "expectedMaxLoad" | "lowerBound" | "gap" | "loads"> &
  Omit<CapacityClaims, "minimalCertificate">;

/** The accuracy promised for a plan's figures. */
const TOLERANCE = 1e-10;
/** Engines differ in the last digits of exp and log. Every bound is rounded down by more than this. */
export const ENGINE_TOLERANCE = 1e-12;
const CHANCE_TOLERANCE = 1e-6;

export class OutOfTime extends Error {}

export const agree = (a: number, b: number, tolerance = TOLERANCE): boolean =>
  a === b || (Number.isFinite(a) && Math.abs(a - b) <= tolerance * Math.min(Math.abs(a), Math.abs(b)));

export const check = (claim: string, holds: boolean, ifTrue: string, ifFalse: string): Check =>
  holds ? { claim, status: "verified", detail: ifTrue } : { claim, status: "false", detail: ifFalse };

export const refuted = (claim: string, detail: string): Check => ({ claim, status: "false", detail });

export const allHold = (checks: readonly Check[]): boolean => checks.every(({ status }) => status === "verified");

export function checkFigures(plan: Figures, loads: Float64Array, value: number): Check[] {
  const wrong = loads.findIndex((load, machine) => !agree(load, plan.loads[machine]));
  const gap = gapOf(value, plan.lowerBound);
  // The slack is for a last digit of the value, and is a thousandth of the least ε. A bound of −0 has a gap of −∞.
  const isWithin = gap <= plan.epsilon + ENGINE_TOLERANCE && (plan.lowerBound > 0 || value === 0);
  return [
    check(
      "loads",
      wrong < 0,
      "each is the sum of its machine's rates",
      `machine ${wrong} carries ${loads[wrong]}, not ${plan.loads[wrong]}`,
    ),
    check(
      "expectedMaxLoad",
      agree(value, plan.expectedMaxLoad),
      `the loads give ${value}`,
      `the loads give ${value}, not ${plan.expectedMaxLoad}`,
    ),
    check(
      "gap",
      agree(1 + gap, 1 + plan.gap, 2 * TOLERANCE),
      "it follows from the value and the bound",
      `the value and the bound give ${gap}, not ${plan.gap}`,
    ),
    check(
      "status",
      plan.status !== "certified" || isWithin,
      plan.status === "certified" ? `the gap is within ε = ${plan.epsilon}` : `"${plan.status}" claims no proof of ε`,
      `"certified" needs a gap within ε = ${plan.epsilon}, but it is ${gap}`,
    ),
  ];
}

export function checkOverflow(plan: Figures, chanceAbove: (capacity: number) => number): Check[] {
  const { capacity, overflowProbability: claimed, risk } = plan;
  if (claimed === undefined && risk === undefined) return [];
  if (capacity === undefined || Number.isNaN(capacity)) {
    return [refuted("overflowProbability", "the plan names no capacity")];
  }
  const chance = chanceAbove(capacity);
  const found = `the chance of passing ${capacity} is ${chance}`;
  const checks: Check[] = [];
  if (claimed !== undefined) {
    checks.push(
      check("overflowProbability", agree(chance, claimed, CHANCE_TOLERANCE), found, `${found}, not ${claimed}`),
    );
  }
  if (risk !== undefined) {
    checks.push(
      check("risk", chance <= risk * (1 + TOLERANCE), `the chance is within ${risk}`, `${found}, above ${risk}`),
    );
  }
  return checks;
}

/** What a certificate proves. It may give up once that cannot suffice. Undefined if no computation can tell. */
export type Proof = (suffices: (bound: number) => boolean) => Promise<number | undefined>;

/** The claimed bound may be `slack` times what the certificate proves. */
export async function checkBound(plan: Figures, proof: Proof, slack: number): Promise<Check> {
  const claimed = plan.lowerBound;
  if (!(claimed <= plan.expectedMaxLoad * (1 + TOLERANCE))) {
    return refuted("lowerBound", `${claimed} is above the value of the plan itself`);
  }
  return checkProof(
    "lowerBound",
    proof,
    (bound) => claimed <= bound * slack,
    (bound) => [`no plan is below ${claimed}`, `the certificate proves at most ${bound}, not ${claimed}`],
  );
}

export const NO_ROOM: Check = {
  claim: "minimal",
  status: "verified",
  detail: "one machine fewer has no room for the jobs",
};

/** With one machine fewer, `proofAt` bounds the chance of passing a capacity or, if the loads are fixed, the largest. */
export async function checkMinimal(
  { capacity, risk }: Figures,
  isFixed: boolean,
  proofAt: (capacity: number) => Proof,
): Promise<Check> {
  if (capacity === undefined || risk === undefined) return refuted("minimal", "the plan names no capacity and risk");
  const [what, most] = isFixed ? ["the largest load", capacity] : [`the chance of passing ${capacity}`, risk];
  return checkProof(
    "minimal",
    proofAt(capacity),
    (bound) => bound > most && risk < 1,
    (bound) => [
      `with one machine fewer, ${what} is above ${most}`,
      `with one machine fewer, the certificate puts ${what} at ${bound} or more, not above ${most}`,
    ],
  );
}

async function checkProof(
  claim: string,
  proof: Proof,
  suffices: (bound: number) => boolean,
  describe: (bound: number) => [ifTrue: string, ifFalse: string],
): Promise<Check> {
  try {
    const bound = await proof(suffices);
    if (bound === undefined) return { claim, status: "unchecked", detail: "it rests on the paper's Theorem 1 alone" };
    return check(claim, suffices(bound), ...describe(bound));
  } catch (error) {
    if (error instanceof OutOfTime) return { claim, status: "unchecked", detail: error.message };
    if (error instanceof RangeError) return refuted(claim, `the certificate proves nothing: ${error.message}`);
    throw error;
  }
}
