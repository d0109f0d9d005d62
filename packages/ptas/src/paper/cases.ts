// The conditions of Algorithm 1, lines 7, 11, 15 and 19, with Case 2's taken from §3. Logarithms are natural.
// Thresholds such as 2^(2^(3/δ)) overflow, so both sides are compared by their logarithms.
import type { CaseCondition } from "./details.js";

function formatFromLog(log: number): string {
  if (log === -Infinity || Math.abs(log) < 700) return String(Number(Math.exp(log).toPrecision(3)));
  return `10^${Number((log / Math.LN10).toPrecision(3))}`;
}

/** Every case's conditions, in the order in which Algorithm 1 tries them. */
export function caseConditions(machines: number, meanLoad: number, delta: number): CaseCondition[] {
  const { log, LN2, LN10 } = Math;
  const logM = log(machines);
  const logLogM = log(logM);
  type Test = Omit<CaseCondition, "case">;
  const test = (statement: string, holds: boolean, logThreshold: number): Test => ({
    statement,
    threshold: formatFromLog(logThreshold),
    holds,
  });
  const above = (text: string, limit: number): Test => test(`μ > ${text}`, log(meanLoad) > limit, limit);
  const atMost = (text: string, limit: number): Test => test(`μ ≤ ${text}`, log(meanLoad) <= limit, limit);
  const enough = (text: string, limit: number): Test => test(`m ≥ ${text}`, logM >= limit, limit);

  // The four values of μ at which one case gives way to the next.
  const border12 = ["(6/δ²) ln m", log(6) - 2 * log(delta) + logLogM] as const;
  const border23 = ["ln m / 2^(1/δ+1)", logLogM - (1 / delta + 1) * LN2] as const;
  const border34 = ["m^(−δ)", -delta * logM] as const;
  const border45 = ["4 ln m / m", log(4) + logLogM - logM] as const;
  const tower = enough("2^(2^(3/δ))", 2 ** (3 / delta) * LN2);
  const towerText = `10^(10^${Number((((3 / delta) * LN2 + log(LN2 / LN10)) / LN10).toPrecision(3))})`;

  const of = (which: CaseCondition["case"], ...tests: Test[]): CaseCondition[] =>
    tests.map((each) => ({ case: which, ...each }));
  return [
    ...of(1, above(...border12)),
    ...of(3, above(...border34), atMost(...border23), enough("2^((2/δ) ln(2/δ))", (2 / delta) * log(2 / delta) * LN2)),
    ...of(2, above(...border23), atMost(...border12), 3 / delta < 30 ? tower : { ...tower, threshold: towerText }),
    ...of(4, above(...border45), atMost(...border34), enough("2^(100/δ²)", (100 / delta ** 2) * LN2)),
    ...of(5, atMost(...border45), enough("(1000/δ) ln²(1/δ)", log(1000 / delta) + 2 * log(-log(delta)))),
  ];
}

/** The first case whose conditions all hold. */
export function chooseCase(conditions: readonly CaseCondition[]): CaseCondition["case"] | "dp" {
  const failed = new Set(conditions.filter(({ holds }) => !holds).map((condition) => condition.case));
  return conditions.find((condition) => !failed.has(condition.case))?.case ?? "dp";
}
