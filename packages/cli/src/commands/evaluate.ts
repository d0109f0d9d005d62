import { type Objective, gapOf, machineLoads } from "@poi/bounds";
import { type AssignmentTable, type PlanFile, type ReadOptions, canonicalOrder } from "@poi/io";
import { overflowProbability } from "@poi/prob";
import { solve } from "@poi/ptas";
import type { Command } from "commander";
import { UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { loadAssignment, machinesFor, namesOfMachines, sourceName, titleOf } from "../input.js";
import { checkOutputs, deliver } from "../output.js";
import { type ReplayFlags, addReplayFlags, replayLog } from "../replay.js";
import { type Fact, comparison, planSummary, valueOf } from "../summary.js";
import { count, formatNumber, formatPercentUp, shortName, warn } from "../terminal.js";
import { watchRun } from "../watch.js";

interface EvaluateFlags extends ReadOptions, flag.RunFlags, flag.OutputFlags, ReplayFlags {
  readonly epsilon: number;
  readonly slots?: number;
  readonly capacity?: number;
  readonly deterministic?: boolean;
}

/** The solve is only there to tighten the bound, so it gets a fixed, modest amount of work. */
const ROUNDS = 4;

function checkAssignment(table: AssignmentTable, path: string, machines: number, slots = Infinity): void {
  const refuse = (cause: string): never => {
    throw new UsageError(`${sourceName(path)}: ${cause}`);
  };
  if (machines < table.machines)
    refuse(`the jobs are on ${count(table.machines, "machine")}, but --machines is ${machines}`);
  const held = new Int32Array(machines);
  table.assignment.forEach((machine, job) => {
    if (machine < 0)
      refuse(`the job "${shortName(table.names[job], 60)}" has no machine; poi rebalance places new jobs`);
    if (++held[machine] <= slots) return;
    refuse(
      `machine ${shortName(table.machineNames?.[machine] ?? String(machine))} holds more than --slots ${slots} jobs`,
    );
  });
}

const verdictOf = ({ status, gap }: PlanFile): string | undefined =>
  status === "certified" ? undefined : `This plan is at most ${formatPercentUp(gap)} above the best.`;

function objectiveOf(
  { objective = "poisson" }: AssignmentTable,
  { deterministic, capacity }: EvaluateFlags,
): Objective {
  if (deterministic) return "deterministic";
  if (objective === "poisson" || capacity === undefined) return objective;
  warn("The plan is deterministic, but --capacity asks for a chance, so its rates are taken as Poisson means.");
  return "poisson";
}

async function run(path: string, flags: EvaluateFlags): Promise<void> {
  const { epsilon, capacity } = flags;
  if (flags.deterministic && capacity !== undefined) {
    throw new UsageError("--capacity asks for a chance, and --deterministic leaves nothing to chance");
  }
  const table = await loadAssignment(path, flags);
  const machines = machinesFor(table, flags.machines);
  const slots = flags.slots ?? table.slots;
  checkAssignment(table, path, machines, slots);
  checkOutputs(flags, table);
  const replayed = await replayLog(path, { ...table, machines }, flags);

  const { rates, order } = canonicalOrder(table);
  const objective = objectiveOf(table, flags);
  const { result: best } = await watchRun(flags, (options) =>
    solve({ ...options, rates, machines, slots, objective, epsilon, maxRounds: ROUNDS }),
  );
  const loads = machineLoads(
    rates,
    order.map((job) => table.assignment[job]),
    machines,
  );
  const expectedMaxLoad = valueOf(loads, objective);
  const gap = gapOf(expectedMaxLoad, best.lowerBound);
  // A certificate speaks of the jobs and machines alone, so the solve's holds for the user's plan too.
  const plan: PlanFile = {
    ...best,
    status: gap <= epsilon ? "certified" : "unproven",
    expectedMaxLoad,
    gap,
    loads: Array.from(loads),
    names: table.names,
    rates: table.rates,
    assignment: table.assignment,
    machineNames: namesOfMachines(table, machines),
    ...(capacity === undefined ? {} : { capacity, overflowProbability: overflowProbability(capacity, loads) }),
    ...replayed.fields,
  };

  const isBeaten = best.expectedMaxLoad < expectedMaxLoad * (1 - 1e-9);
  const facts: Fact[] = isBeaten
    ? [["A new plan would give", formatNumber(best.expectedMaxLoad), comparison(best.expectedMaxLoad, expectedMaxLoad)]]
    : [];
  const baselines = (): { label: string; loads: readonly number[] }[] => [{ label: "A new plan", loads: best.loads }];
  await deliver(
    {
      plan,
      summary: () => planSummary(plan, [...facts, ...replayed.facts(expectedMaxLoad)], verdictOf(plan)),
      baselines,
      title: titleOf(path),
    },
    flags,
  );
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command("evaluate")
    .description("value an assignment that you already have, and bound how far it is from the best")
    .argument("<plan>", "a job,rate,machine table or a saved plan, or - for standard input")
    .addOption(flag.machinesOption())
    .addOption(flag.capacityOption())
    .addOption(flag.epsilonOption(0.001))
    .addOption(flag.slotsOption())
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  flag.addOutputFlags(command);
  flag.addAssignmentFlags(command);
  addReplayFlags(command);
  flag.addExamples(command, [
    "poi evaluate current.csv",
    "poi evaluate current.csv --machines 10 --capacity 500 --json",
    "poi evaluate current.csv --events log.csv --key tenant --time time --window 1h",
  ]);
}
