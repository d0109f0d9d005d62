import type { AnyPlanFile, StatedProblem } from "@poi/io";
import { overflowProbability } from "@poi/prob";
import { isPlacement, placementProblemOf } from "@poi/ptas";
import type { Command } from "commander";
import { UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { addHistoryFlags } from "../history.js";
import { sourceName } from "../input.js";
import { checkOutputs, deliver } from "../output.js";
import { type ProblemFlags, addRuleFlags, loadInput, ratesOption } from "../problems.js";
import { type ReplayFlags, addReplayFlags, replayLog } from "../replay.js";
import { runProblems } from "../run/run.js";
import { historyLines } from "../summary/history.js";
import { groupsSummary } from "../summary/groups.js";
import { type Fact, comparison, planSummary } from "../summary/plan.js";
import { formatNumber, formatPercent, formatPercentUp, shortName, warn } from "../terminal.js";

type EvaluateFlags = ProblemFlags & flag.RunFlags & flag.OutputFlags & ReplayFlags;

/** The library checks the rules of version 2, in the user's names. This does the same for the rest. */
function checkAssignment(problem: StatedProblem, path: string): void {
  const { names, current, machines, machineNames, slots = Infinity } = problem;
  const held = new Int32Array(machines);
  const mostHeld = isPlacement(problem) ? Infinity : slots;
  current?.assignment.forEach((machine, job) => {
    if (machine >= 0 && ++held[machine] <= mostHeld) return;
    const cause =
      machine < 0
        ? `the job "${shortName(names[job], 60)}" has no machine; poi rebalance places new jobs`
        : `machine ${shortName(machineNames?.[machine] ?? String(machine))} holds more than --slots ${slots} jobs`;
    throw new UsageError(`${sourceName(path)}: ${cause}`);
  });
}

/** `--capacity` asks for a chance, which a saved deterministic plan does not have. */
function withChance(problems: readonly StatedProblem[]): StatedProblem[] {
  const isFixed = ({ objective }: StatedProblem): boolean => objective === "deterministic";
  if (problems.some(isFixed)) {
    warn("The plan is deterministic, but --capacity asks for a chance, so its rates are taken as Poisson means.");
  }
  return problems.map((problem) => (isFixed(problem) ? { ...problem, objective: "poisson" } : problem));
}

function withOverflow(plan: AnyPlanFile, problem: StatedProblem, capacity: number | undefined): AnyPlanFile {
  if (capacity === undefined) return plan;
  const chance =
    plan.formatVersion === 1
      ? overflowProbability(capacity, plan.loads)
      : placementProblemOf(problem).overflowOf(plan, capacity);
  return { ...plan, capacity, overflowProbability: chance };
}

function summaryOf(plan: AnyPlanFile, best: number, moreFacts: readonly Fact[]): string[] {
  const { expectedMaxLoad, status, gap } = plan;
  const isBeaten = best < expectedMaxLoad * (1 - 1e-9);
  const facts: Fact[] = isBeaten
    ? [["A new plan would give", formatNumber(best), comparison(best, expectedMaxLoad)]]
    : [];
  const verdict = status === "certified" ? undefined : `This plan is at most ${formatPercentUp(gap)} above the best.`;
  return planSummary(plan, [...facts, ...moreFacts], verdict);
}

function summaryOfGroups(plans: readonly AnyPlanFile[], bests: readonly number[], each: string): string[] {
  const chances = plans.flatMap((plan) => plan.overflowProbability ?? []);
  const columns = [
    { heading: "A new plan", cells: bests.map(formatNumber) },
    ...(chances.length > 0 ? [{ heading: "Chance of overflow", cells: chances.map(formatPercent) }] : []),
  ];
  const widest = formatPercentUp(plans.reduce((most, { gap }) => Math.max(most, gap), 0));
  const isCertified = plans.every(({ status }) => status === "certified");
  return groupsSummary(
    plans,
    each,
    columns,
    isCertified ? undefined : `Each plan is at most ${widest} above the best.`,
  );
}

async function run(path: string, flags: EvaluateFlags): Promise<void> {
  const { capacity } = flags;
  if (flags.deterministic && capacity !== undefined) {
    throw new UsageError("--capacity asks for a chance, and --deterministic leaves nothing to chance");
  }
  const input = await loadInput(path, { ...flags, assigned: true });
  const { each, title } = input;
  const problems = capacity === undefined ? input.problems : withChance(input.problems);
  for (const problem of problems) checkAssignment(problem, path);
  checkOutputs(flags, problems);
  const replayed = await replayLog(input, flags);

  const { finished } = await runProblems("evaluate", { ...input, problems }, flags);
  const answers = finished.map(({ result: { plan, best }, fileOf, restored }, group) => ({
    plan: { ...withOverflow(fileOf(plan), problems[group], capacity), ...replayed.fields },
    problem: problems[group],
    rivals: () => [{ label: "A new plan", loads: best.loads, placement: restored(best) }],
  }));
  const plans = answers.map(({ plan }) => plan);
  const bests = finished.map(({ result }) => result.best.expectedMaxLoad);
  const summary = (): string[] => [
    ...(each === undefined
      ? summaryOf(plans[0], bests[0], replayed.facts(plans[0].expectedMaxLoad))
      : summaryOfGroups(plans, bests, each)),
    ...historyLines(answers, false),
  ];
  await deliver({ answers, each, summary, title }, flags);
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command("evaluate")
    .description("value an assignment that you already have, and bound how far it is from the best")
    .argument("<plan>", "a job,rate,machine table or a saved plan, or - for standard input")
    .addOption(flag.machinesOption())
    .addOption(flag.capacityOption())
    .addOption(ratesOption())
    .addOption(flag.epsilonOption(0.001))
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  addRuleFlags(command);
  addHistoryFlags(command);
  flag.addOutputFlags(command, flag.formatOption());
  flag.addAssignmentFlags(command);
  addReplayFlags(command);
  flag.addExamples(command, [
    "poi evaluate current.csv",
    "poi evaluate current.csv --machines 10 --capacity 500 --json",
    "poi evaluate current.csv --cluster nodes.csv --spread shard --rates today.csv",
    "poi evaluate current.csv --events log.csv --key tenant --time time --window 1h",
  ]);
}
