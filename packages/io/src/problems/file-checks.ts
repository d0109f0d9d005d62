// What `verify` in @poi/bounds cannot know: whether a plan answers the problem in the user's files, and whether its
// moves lead to it.
import type { Check, Machine, Rule } from "@poi/bounds";
import { FileError, inFile, quoted } from "../file-error.js";
import { withCommas } from "../limits.js";
import type { Source } from "../options.js";
import { movesFault } from "../plans/moves.js";
import { type AnyPlanFile, type PlacementPlanFile, type SavedPlan, plansIn } from "../plans/plan-file.js";
import type { ProblemFiles, ProblemOptions, StatedProblem } from "./problem.js";
import { readProblems } from "./read-problems.js";
import { wantedRules } from "./rules.js";
import { sniffColumns, sniffPlan } from "./sniff.js";

type CheckedFiles = Pick<ProblemFiles, "cluster" | "history"> & { readonly jobs?: Source };

const checkOf = (claim: string, fault: string | undefined, otherwise: string): Check => ({
  claim,
  status: fault === undefined ? "verified" : "false",
  detail: fault ?? otherwise,
});

/** For each of `names`, its position among `others`, or −1. */
function placesOf(names: readonly string[], others: readonly string[]): Int32Array {
  if (names.every((name, index) => name === others[index])) return new Int32Array(names.length).map((_, at) => at);
  const places = new Map(others.map((name, index) => [name.normalize(), index]));
  return Int32Array.from(names, (name) => places.get(name.normalize()) ?? -1);
}

/** The first of the names that is on one side only. Neither side repeats a name. */
function namesFault(
  what: string,
  planned: readonly string[],
  given: readonly string[],
  places: Int32Array,
): string | undefined {
  const lost = places.indexOf(-1);
  if (lost >= 0) return `the plan's ${what} ${quoted(planned[lost])} is not in the table`;
  if (given.length === planned.length) return undefined;
  return `the table's ${what} ${quoted(given[placesOf(given, planned).indexOf(-1)])} is not in the plan`;
}

function ratesFault(plan: AnyPlanFile, { rates }: StatedProblem, places: Int32Array): string | undefined {
  const job = plan.objective === "history" ? -1 : places.findIndex((place, own) => rates[place] !== plan.rates[own]);
  if (job < 0) return undefined;
  return `the job ${quoted(plan.names[job])} has the rate ${plan.rates[job]}, but ${rates[places[job]]} in the table`;
}

function clusterFault(
  { cluster = [] }: PlacementPlanFile,
  given: readonly Machine[],
  places: Int32Array,
): string | undefined {
  const traitsOf = ({ capacity = 1, zone, slots, tags = [] }: Machine): string =>
    JSON.stringify([capacity, zone, slots, tags.toSorted()]);
  const odd = cluster.find((machine, index) => traitsOf(machine) !== traitsOf(given[places[index]]));
  return odd && `the machine ${quoted(odd.name)} has another capacity, zone, slots or tags in the table`;
}

function isSameRule(own: Rule, given: Rule, jobs: Int32Array, machines: Int32Array): boolean {
  if (own.kind !== given.kind) return false;
  if (own.kind !== "limit" || given.kind !== "limit") {
    return "labels" in own && "labels" in given && jobs.every((place, job) => own.labels[job] === given.labels[place]);
  }
  const ceilingAt = ({ ceilings }: typeof own, machine: number): number =>
    typeof ceilings === "number" ? ceilings : ceilings[machine];
  return (
    jobs.every((place, job) => own.sizes[job] === given.sizes[place]) &&
    machines.every((place, machine) => ceilingAt(own, machine) === ceilingAt(given, place))
  );
}

function problemChecks(plan: PlacementPlanFile, problem: StatedProblem, files: Partial<ProblemFiles>): Check[] {
  const checks: Check[] = [];
  const jobs = placesOf(plan.names, problem.names);
  if (files.jobs) {
    const fault = namesFault("job", plan.names, problem.names, jobs) ?? ratesFault(plan, problem, jobs);
    const count = `${withCommas(jobs.length)} job${jobs.length === 1 ? "" : "s"}`;
    checks.push(checkOf("jobs", fault, `the same ${count} as in the table`));
  }
  let machines: Int32Array = new Int32Array(plan.machines).map((_, machine) => machine);
  if (files.cluster && problem.cluster) {
    const planned = plan.cluster?.map(({ name }) => name) ?? [];
    machines = placesOf(planned, problem.machineNames ?? []);
    const fault =
      namesFault("machine", planned, problem.machineNames ?? [], machines) ??
      clusterFault(plan, problem.cluster, machines);
    checks.push(checkOf("cluster", fault, "the same machines as in the table"));
  }
  if (checks.some(({ status }) => status === "false")) return checks;

  const { rules = [], slots, copies } = problem;
  if (rules.length > 0) {
    const lost = rules.find((rule) => !plan.rules?.some((own) => isSameRule(own, rule, jobs, machines)));
    const fault = lost && `the plan does not hold the rule ${lost.kind} ${quoted(lost.name)} as it is given`;
    const more = (plan.rules?.length ?? 0) - rules.length;
    checks.push(checkOf("given rules", fault, `the plan holds them${more > 0 ? `, and ${more} more` : ""}`));
  }
  if (slots !== undefined && slots !== plan.slots) {
    checks.push(checkOf("given slots", `the plan has ${plan.slots ?? "no limit"}, not ${slots}`, ""));
  }
  if (copies !== undefined && (files.jobs ?? copies !== plan.copies)) {
    const fault = copies === plan.copies ? undefined : `the plan allows ${plan.copies ?? "none"}, not ${copies}`;
    checks.push(checkOf("given copies", fault, "the same as the plan's"));
  }
  return checks;
}

/** Reads the table as the solve did: in the plan's groups, and with its rules' columns set aside. */
async function asSolved(
  saved: SavedPlan,
  source: Source,
  options: ProblemOptions,
): Promise<{ jobs: Source; settings: ProblemOptions }> {
  const [{ rules, objective, machines }] = plansIn(saved) as PlacementPlanFile[];
  const each = options.each ?? ("plans" in saved ? saved.each : undefined);
  const { isPlan, chunks } = await sniffPlan(source);
  const settings = { each, machines, ...(objective === "history" && { ratesOptional: true, rateColumn: undefined }) };
  if (isPlan || !rules) return { jobs: chunks, settings };
  const { has, chunks: jobs } = await sniffColumns(chunks, options);
  const keep = rules.map(({ name }) => name).filter((name) => has(name) || name.split(",").every(has));
  return { jobs, settings: { ...settings, keep } };
}

/**
 * For each plan of `saved`, checks its moves, and holds it against whatever is given: the table of its jobs, its
 * cluster, and the rules, copies and groups of `options`. A history comes back in `histories`, with each plan's jobs in
 * that plan's order, for `verify`.
 *
 * @throws FileError
 */
export async function fileChecks(
  saved: SavedPlan,
  files: CheckedFiles = {},
  options: ProblemOptions = {},
): Promise<{ checks: Check[][]; notes: readonly string[]; histories?: readonly StatedProblem[] }> {
  const own = await tableChecks(saved, files, options);
  if (!files.history) return own;
  if (plansIn(saved).some(({ objective }) => objective !== "history")) {
    throw new FileError("the plan was not made from a history; evaluate replays one on it", { file: "history" });
  }
  // The options for a table's layout describe the jobs' table if there is one.
  const { encoding, decimal, scale, rateColumn, fillMissing, dateOrder, timeUnit, historySheet } = options;
  const { sheet, delimiter, headerRow, jobColumn } = files.jobs ? ({} as ProblemOptions) : options;
  const reading = { encoding, decimal, scale, rateColumn, fillMissing, dateOrder, timeUnit, historySheet };
  const { problems, notes } = await readProblems(
    { jobs: saved, history: files.history },
    { ...reading, sheet, delimiter, headerRow, jobColumn },
  );
  return { checks: own.checks, notes: [...own.notes, ...notes], histories: problems };
}

async function tableChecks(
  saved: SavedPlan,
  files: Pick<CheckedFiles, "jobs" | "cluster">,
  options: ProblemOptions,
): Promise<{ checks: Check[][]; notes: readonly string[] }> {
  const plans = plansIn(saved);
  const checks = plans.map((plan): Check[] =>
    (plan.moves ?? plan.placed) ? [checkOf("moves", movesFault(plan), "each ends where the plan has its job")] : [],
  );
  const { jobs: table, cluster } = files;
  if (
    (table ?? cluster ?? options.slots ?? options.copies ?? options.each ?? wantedRules(options).at(0)) === undefined
  ) {
    return { checks, notes: [] };
  }

  const { jobs, settings } = table ? await inFile("jobs", () => asSolved(saved, table, options)) : { jobs: saved };
  const stated = { ...options, ...settings, ...(cluster && { machines: undefined }) };
  const { problems, notes } = await readProblems({ jobs, cluster }, stated);
  const byName = new Map(problems.map((problem) => [problem.name, problem]));
  plans.forEach((plan, index) => {
    const problem = byName.get(plan.name);
    byName.delete(plan.name);
    if (problem) checks[index].unshift(...problemChecks(plan as PlacementPlanFile, problem, files));
    else checks[index].unshift(checkOf("jobs", "the table has no such group", ""));
  });
  for (const name of byName.keys())
    checks[0].push(checkOf("groups", `the table's ${quoted(name ?? "")} has no plan`, ""));
  return { checks, notes };
}
