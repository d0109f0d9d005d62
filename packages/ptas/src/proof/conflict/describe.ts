// A conflict in the user's own names.
import type { PlacementProblem } from "@poi/bounds";
import { problemOf, SLOTS, type Part } from "./part.js";

const MOST_NAMED = 4;

const quote = (text: string): string => JSON.stringify(text);
const figure = (value: number): string => (value === Infinity ? "any amount" : String(Number(value.toPrecision(12))));
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function labelsOf(labels: readonly string[], jobs: readonly number[]): string {
  const all = [...new Set(jobs.map((job) => labels[job]))].filter((label) => label !== "");
  const more = all.length > MOST_NAMED ? [`${all.length - MOST_NAMED} more`] : [];
  return [...all.slice(0, MOST_NAMED).map(quote), ...more].join(", ");
}

/** The machines that the part's `only` rules leave to some job of it. */
function machinesOpenTo(problem: PlacementProblem, { jobs, rules }: Part): number[] {
  const only = problemOf(problem, {
    jobs,
    rules: rules.filter((rule) => rule !== SLOTS && problem.rules[rule].kind === "only"),
  });
  const { starts, items } = only.machinesByKind;
  const isOpen = Array.from({ length: only.kinds }, (_, kind) =>
    jobs.some((_, job) => only.mayHold(job, items[starts[kind]])),
  );
  return [...only.kindOf.keys()].filter((machine) => isOpen[only.kindOf[machine]]);
}

/** `mustFill` says that the part conflicts only because copies must fill every slot. */
export function describeConflict(problem: PlacementProblem, part: Part, mustFill: boolean): string {
  const { cluster } = problem;
  const { jobs } = part;
  const roomOf = (needed: number, ceilingOf: (machine: number) => number): string => {
    const machines = machinesOpenTo(problem, part);
    const rooms = machines.map(ceilingOf);
    const room =
      machines.length > MOST_NAMED
        ? `${machines.length} machines hold ${figure(sumOf(rooms))}, none more than ${figure(rooms.reduce((a, b) => Math.max(a, b)))}`
        : machines.map((machine, at) => `${quote(cluster[machine].name)} holds ${figure(rooms[at])}`).join(", ");
    return `${figure(needed)} needed; ${room}`;
  };
  const clauses = part.rules.map((index) => {
    if (index === SLOTS) {
      if (mustFill) return "copies must fill every slot, with no two of a job on one machine";
      return `slots (${roomOf(jobs.length, (machine) => cluster[machine].slots ?? Infinity)})`;
    }
    const rule = problem.rules[index];
    const title = `${rule.kind} ${quote(rule.name)}`;
    if (rule.kind === "limit") {
      const { sizes, ceilings } = rule;
      const ceilingOf = (machine: number): number => (typeof ceilings === "number" ? ceilings : ceilings[machine]);
      return `${title} (${roomOf(sumOf(jobs.map((job) => sizes[job])), ceilingOf)})`;
    }
    const zones = new Set(cluster.map(({ zone }, machine) => (zone ? zone : machine))).size;
    return `${title} (${labelsOf(rule.labels, jobs)}${rule.kind === "spread" ? ` over ${counted(zones, "zone")}` : ""})`;
  });
  const what = `${problem.nameJobs(jobs)} on ${counted(problem.machines, "machine")}`;
  return `it is impossible to place ${what} under ${clauses.length > 1 ? "these rules" : "this rule"}: ${clauses.join(" and ")}`;
}
