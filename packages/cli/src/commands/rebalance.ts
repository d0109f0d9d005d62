import { type AssignmentTable, type ReadOptions, canonicalOrder } from "@poi/io";
import { type Command, Option } from "commander";
import { listSome } from "../events.js";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { loadAssignment, machinesFor, namesOfMachines, titleOf } from "../input.js";
import { type RebalancedFile, emptyMachines, rebalanceSummary } from "../moves.js";
import { checkOutputs, deliver } from "../output.js";
import { count, shortName, warn } from "../terminal.js";
import { watchRun } from "../watch.js";

interface RebalanceFlags extends ReadOptions, flag.RunFlags, flag.OutputFlags {
  readonly epsilon: number;
  readonly slots?: number;
  readonly maxMoves?: number;
  readonly drain?: readonly string[];
  readonly deterministic?: boolean;
}

/** Each machine as the user knows it: its name, or else its number. */
function labelsOf(table: AssignmentTable, flagged: number | undefined): readonly (string | number)[] {
  const machines = machinesFor(table, flagged);
  if (machines < table.machines) {
    const cause = `the jobs are on ${count(table.machines, "machine")}, but --machines is ${machines}`;
    throw new UsageError(`${cause}. To remove a machine, name it with --drain; --machines counts it too.`);
  }
  return namesOfMachines(table, machines) ?? Array.from({ length: machines }, (_, machine) => machine);
}

function drainedMachines(wanted: readonly string[], labels: readonly (string | number)[]): number[] {
  const find = (name: string): number => labels.findIndex((label) => String(label) === name.trim());
  return wanted
    .flatMap((name) => (find(name) >= 0 ? name : name.split(",")))
    .map((name) => {
      if (find(name) >= 0) return find(name);
      const known = listSome(labels, (label) => shortName(String(label)));
      throw new UsageError(`--drain: there is no machine "${shortName(name, 60)}"; the machines are ${known}`);
    });
}

/** The first number missing from machines that are counted from 0, which is what draining one leaves. */
function gapIn(names: readonly string[] = []): number | undefined {
  if (names[0] !== "0" || !names.every((name) => /^\d+$/.test(name))) return undefined;
  const gap = names.findIndex((name, machine) => Number(name) !== machine);
  return gap < 0 ? undefined : gap;
}

/** A table knows its machines only from the jobs on them, and reads a gap in their numbers as an empty machine. */
function warnOfLostMachines(plan: RebalancedFile, output: string | undefined): void {
  if (output === undefined || /\.json$/i.test(output)) return;
  const lost = (fact: string, remedy: string): void =>
    warn(`Warning: ${output} cannot record ${fact}. Give ${remedy} when you use it, or save the plan as .json.`);
  const [gap, empty] = [gapIn(plan.machineNames), emptyMachines(plan)];
  if (gap !== undefined) lost(`that machine ${gap} is gone`, "--drain again");
  if (empty > 0) lost(count(empty, "empty machine"), "--machines");
}

async function run(path: string, flags: RebalanceFlags): Promise<void> {
  const { epsilon, maxMoves } = flags;
  const table = await loadAssignment(path, flags);
  const labels = labelsOf(table, flags.machines);
  const drain = drainedMachines(flags.drain ?? [], labels);
  checkOutputs(flags, table);

  const { rates, order, restore } = canonicalOrder(table);
  const current = order.map((job) => table.assignment[job]);
  const slots = flags.slots ?? table.slots;
  const objective = flags.deterministic ? "deterministic" : (table.objective ?? "poisson");
  const problem = { rates, current, machines: labels.length, drain, slots, maxMoves, epsilon, objective } as const;
  const { rebalance } = await import("@poi/planning");
  const watched = await watchRun(flags, (options) => rebalance({ ...problem, ...options }));
  const { keptMachines, ...result } = watched.result;

  // Once a numbered machine is gone, the others keep their numbers as names.
  const named = table.machineNames !== undefined || drain.length > 0;
  const labelOf = (machine: number): string | number => (named ? String(labels[machine]) : machine);
  const assignment = restore(result.assignment);
  const plan: RebalancedFile = {
    ...result,
    names: table.names,
    rates: table.rates,
    assignment,
    machineNames: named ? keptMachines.map((machine) => String(labels[machine])) : undefined,
    moves: result.moves.map(({ job, from, to }) => ({
      job: table.names[order[job]],
      from: labelOf(from),
      to: labelOf(to),
    })),
    placed: table.names.flatMap((job, index) =>
      table.assignment[index] < 0 ? { job, to: labelOf(keptMachines[assignment[index]]) } : [],
    ),
  };
  const isAsAsked = plan.status === "certified" || (plan.status === "unproven" && maxMoves !== undefined);
  if (!isAsAsked) process.exitCode = EXIT.noProof;

  const draining = result.moves.filter(({ from }) => drain.includes(from)).length;
  const baselines = (): { label: string; loads: Float64Array }[] => {
    const loads = new Float64Array(labels.length);
    current.forEach(
      (machine, job) => (loads[machine < 0 ? keptMachines[result.assignment[job]] : machine] += rates[job]),
    );
    return [{ label: "Before the moves", loads }];
  };
  const summary = (): string[] => rebalanceSummary(plan, draining, maxMoves);
  await deliver({ plan, summary, baselines, history: watched.history, title: titleOf(path) }, flags);
  warnOfLostMachines(plan, flags.output);
}

export function addRebalanceCommand(program: Command): void {
  const command = program
    .command("rebalance")
    .description("reach a certified plan from the current one, in few moves")
    .argument(
      "<plan>",
      "a job,rate,machine table or a saved plan, or - for standard input; jobs with no machine are new",
    )
    .addOption(flag.machinesOption())
    .addOption(
      new Option("--drain <machine>", "empty this machine and leave it out; may be repeated").argParser(
        (name, earlier: string[] | undefined) => [...(earlier ?? []), name],
      ),
    )
    .addOption(
      new Option("--max-moves <count>", "give the best plan within this many moves").argParser(flag.wholeNumber(0)),
    )
    .addOption(flag.epsilonOption(0.01))
    .addOption(flag.slotsOption())
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  flag.addOutputFlags(command);
  flag.addAssignmentFlags(command);
  flag.addExamples(command, [
    "poi rebalance current.csv --output next.csv",
    "poi rebalance current.csv --machines 21 --max-moves 10",
    "poi rebalance current.csv --drain node-3 --json",
  ]);
}
