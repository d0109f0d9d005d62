// Settles a problem's machines, from its jobs' file, the cluster and the options.
import type { LimitRule, Machine, Placement } from "@poi/bounds";
import { FileError, quoted, quotedList } from "../file-error.js";
import { withCommas } from "../limits.js";
import { type ProblemOptions, type StatedProblem, needsVersion2 } from "./problem.js";
import type { ClusterTable } from "./read-cluster.js";

/** Each machine as the user knows it. */
const labelsOf = ({ machines, machineNames }: StatedProblem): readonly string[] =>
  machineNames ?? Array.from({ length: machines }, (_, machine) => String(machine));

const isOnlyNamed = ({ name, ...rest }: Machine): boolean =>
  Object.values<unknown>(rest).every((value) => value === undefined);

/** These names, and then new ones that differ from them. */
function withNewNames(known: readonly string[], machines: number): string[] {
  const names = new Set(known);
  for (let number = 1; names.size < machines; number++) names.add(`new-${number}`);
  return [...names];
}

function drainedNames(wanted: readonly string[], known: readonly string[]): string[] {
  const names = wanted.flatMap((entry) => (known.includes(entry.trim()) ? entry : entry.split(",")));
  const drained = [...new Set(names.map((name) => name.trim()))];
  const unknown = drained.find((name) => !known.includes(name));
  if (unknown === undefined) return drained;
  const cause = `there is no machine ${quoted(unknown)} to drain; the machines are ${quotedList([...new Set(known)])}`;
  throw new FileError(cause, { option: "drain" });
}

function renumbered(draft: StatedProblem, { assignment, extraCopies }: Placement, names: readonly string[]): Placement {
  const labels = labelsOf(draft);
  const places = new Map(names.map((name, machine) => [name.normalize(), machine]));
  const newNumbers = labels.map((label) => places.get(label.normalize()));
  const numberOf = (machine: number, job: number): number => {
    const number = machine < 0 ? machine : newNumbers[machine];
    if (number !== undefined) return number;
    const cause = `the job ${quoted(draft.names[job])} is on ${quoted(labels[machine])}, which the cluster lacks`;
    throw new FileError(cause, { row: draft.rows?.[job], file: "jobs", option: "drain" });
  };
  return {
    assignment: assignment.map(numberOf),
    extraCopies: extraCopies?.map(({ job, machine }) => ({ job, machine: numberOf(machine, job) })),
  };
}

/** A limit's ceilings on these machines: the table's, or else those that a saved plan has for the same names. */
function ceilingsOn(
  names: readonly string[],
  rule: LimitRule,
  draft: StatedProblem,
  table?: ClusterTable,
): LimitRule["ceilings"] {
  const { ceilings } = rule;
  if (typeof ceilings === "number") return ceilings;
  const refuse = (lack: string): FileError => {
    const remedy = `write ${quoted(`${rule.name}=NUMBER`)}${names.length > 0 ? ", or give the cluster such a column" : ""}`;
    return new FileError(`the limit ${quoted(rule.name)} has ${lack}; ${remedy}`, { option: "limit" });
  };
  const column = table?.ceilings.get(rule.name)?.values;
  if (column) return Float64Array.from(names, (_, machine) => column.at(machine) ?? Infinity);
  if (ceilings.length === 0 || names.length === 0) throw refuse("no ceiling");
  const saved = new Map(labelsOf(draft).map((name, machine) => [name, ceilings[machine]]));
  const lost = names.find((name) => !saved.has(name));
  if (lost !== undefined) throw refuse(`no ceiling for the machine ${quoted(lost)}`);
  return Float64Array.from(names, (name) => saved.get(name) ?? Infinity);
}

type Machines = Pick<StatedProblem, "machines" | "machineNames" | "cluster" | "current">;

const UNCOUNTED: Machines = { machines: 0, machineNames: undefined, cluster: undefined };

/** Machines that are drained and that the cluster lacks come last. */
function ofCluster(draft: StatedProblem, listed: readonly Machine[], { machines, drain }: ProblemOptions): Machines {
  if (machines !== undefined && machines !== listed.length) {
    const cause = `${withCommas(machines)} machines are asked for, but the cluster has ${withCommas(listed.length)}`;
    throw new FileError(cause, { file: "cluster" });
  }
  const names = listed.map(({ name }) => name);
  const gone = drain ? drainedNames(drain, [...names, ...labelsOf(draft)]).filter((name) => !names.includes(name)) : [];
  const machineNames = [...names, ...gone];
  return {
    machines: machineNames.length,
    machineNames,
    cluster: [...listed, ...gone.map((name) => ({ name }))],
    current: draft.current && renumbered(draft, draft.current, machineNames),
  };
}

function ofCount(draft: StatedProblem, { machines = draft.machines, drain }: ProblemOptions): Machines {
  const { current } = draft;
  if (machines === 0) throw new FileError("the number of machines is not given", { option: "machines" });
  if (machines < draft.machines && (current ?? draft.machineNames)) {
    const asked = `${withCommas(machines)} ${machines === 1 ? "is" : "are"} asked for`;
    throw new FileError(`the jobs are on ${withCommas(draft.machines)} machines, but ${asked}`, {
      file: "jobs",
      option: "drain",
    });
  }
  const isVersion2 = needsVersion2(draft);
  // Once a numbered machine is gone, the others keep their numbers as names.
  const numbers = drain?.length ? labelsOf({ ...draft, machines }) : undefined;
  const machineNames = draft.machineNames ? withNewNames(draft.machineNames, machines) : numbers;
  return { machines, machineNames, current, cluster: isVersion2 ? machineNames?.map((name) => ({ name })) : undefined };
}

/** @throws FileError if the three disagree. */
export function onMachines(draft: StatedProblem, options: ProblemOptions, table?: ClusterTable): StatedProblem {
  // A saved cluster that is only a list of names can grow, as the machines of a table can.
  const listed = table?.cluster ?? (draft.cluster?.every(isOnlyNamed) ? undefined : draft.cluster);
  if (listed && options.sizing) throw new FileError("a cluster fixes the machines, so there is no number to find");
  const machines = options.sizing ? UNCOUNTED : listed ? ofCluster(draft, listed, options) : ofCount(draft, options);
  const problem = { ...draft, ...machines };
  if (!options.drain && !draft.rules) return problem;
  const names = labelsOf(problem);
  return {
    ...problem,
    drain: options.drain && drainedNames(options.drain, names).map((name) => names.indexOf(name)),
    rules: draft.rules?.map((rule) =>
      rule.kind === "limit" ? { ...rule, ceilings: ceilingsOn(names, rule, draft, table) } : rule,
    ),
  };
}
