// A conflict in the user's own names.
import type { PlacementProblem } from "@poi/bounds";
import { SLOTS, type Part } from "./part.js";

const LABELS_NAMED = 4;

const quote = (text: string): string => JSON.stringify(text);
const figure = (value: number): string => String(Number(value.toPrecision(12)));
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function labelsOf(labels: readonly string[], jobs: readonly number[]): string {
  const all = [...new Set(jobs.map((job) => labels[job]))].filter((label) => label !== "");
  const more = all.length > LABELS_NAMED ? [`${all.length - LABELS_NAMED} more`] : [];
  return [...all.slice(0, LABELS_NAMED).map(quote), ...more].join(", ");
}

function roomOf(ceilings: readonly number[]): string {
  const most = ceilings.reduce((a, b) => Math.max(a, b));
  const finite = ceilings.filter((ceiling) => ceiling < Infinity);
  if (most === Infinity) return `${counted(finite.length, "machine")} with a ceiling can hold ${figure(sumOf(finite))}`;
  return `the machines hold ${figure(sumOf(ceilings))} in all, and none more than ${figure(most)}`;
}

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function clauseOf({ rules, cluster }: PlacementProblem, index: number, jobs: readonly number[]): string {
  if (index === SLOTS) return `the slots (${roomOf(cluster.map(({ slots = Infinity }) => slots))})`;
  const rule = rules[index];
  const title = `${rule.kind} ${quote(rule.name)}`;
  if (rule.kind === "limit") {
    const { sizes, ceilings } = rule;
    const room = roomOf(cluster.map((_, machine) => (typeof ceilings === "number" ? ceilings : ceilings[machine])));
    return `${title} (${figure(sumOf(jobs.map((job) => sizes[job])))} needed; ${room})`;
  }
  const zones = new Set(cluster.map(({ zone }, machine) => (zone ? zone : machine))).size;
  return `${title} (${labelsOf(rule.labels, jobs)}${rule.kind === "spread" ? ` over ${counted(zones, "zone")}` : ""})`;
}

/** `mustFill` says that the part conflicts only because copies must fill every slot. */
export function describeConflict(problem: PlacementProblem, { jobs, rules }: Part, mustFill: boolean): string {
  const clauses = rules.filter((rule) => !mustFill || rule !== SLOTS).map((rule) => clauseOf(problem, rule, jobs));
  if (mustFill) clauses.unshift("every slot filled, with no two copies of a job on one machine");
  const what = `${problem.nameJobs(jobs)} on ${counted(problem.machines, "machine")}`;
  return `it is impossible to place ${what} and keep ${clauses.join(" and ")}`;
}
