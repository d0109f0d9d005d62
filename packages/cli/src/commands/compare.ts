import type { AnyPlanFile, PlacementPlanFile } from "@poi/io";
import type { PlacementMethodResult } from "@poi/planning";
import type { Command } from "commander";
import { EXIT } from "../failure.js";
import * as flag from "../flags.js";
import { addHistoryFlags, aimsAhead, isAsAsked } from "../history.js";
import { checkOutputs, deliver } from "../output.js";
import { type ProblemFlags, addRuleFlags, loadInput } from "../problems.js";
import { runProblems } from "../run/run.js";
import { historyLines } from "../summary/history.js";
import { METHOD_LABELS, comparedGroupsSummary, comparisonSummary } from "../summary/methods.js";

type CompareFlags = ProblemFlags & flag.RunFlags & flag.OutputFlags;

function jsonOf(plan: AnyPlanFile, all: readonly PlacementMethodResult[]): object {
  const { status, objective, epsilon, machines, lowerBound, heldOut } = plan as PlacementPlanFile;
  const methods = all.map(({ loads, placement, ...figures }) => figures);
  return { status, objective, epsilon, machines, lowerBound, heldOut, methods };
}

async function run(path: string | undefined, flags: CompareFlags): Promise<void> {
  const input = await loadInput(path, flags);
  const { problems, each, title } = input;
  checkOutputs(flags, problems);
  const { finished, history } = await runProblems("compare", input, flags);
  const compared = finished.map(({ result, fileOf }) => ({ plan: fileOf(result.plan), methods: result.methods }));
  if (compared.some(({ plan }) => !isAsAsked(plan, flags))) process.exitCode = EXIT.noProof;

  const answers = compared.map(({ plan, methods }, group) => ({
    plan,
    problem: problems[group],
    rivals: () =>
      methods.slice(1).map(({ method, loads, placement, breaks }) => ({
        label: METHOD_LABELS[method],
        loads,
        placement: plan.objective === "history" ? finished[group].restored(placement) : undefined,
        breaksRules: Boolean(breaks),
      })),
  }));
  const all = compared.map(({ plan, methods }) => ({ name: plan.name, ...jsonOf(plan, methods) }));
  const summary = (): string[] => [
    ...(each === undefined ? comparisonSummary(compared[0]) : comparedGroupsSummary(compared, each)),
    ...historyLines(answers, aimsAhead(flags)),
  ];
  await deliver(
    { answers, each, summary, json: each === undefined ? all[0] : { each, plans: all }, history, title },
    flags,
  );
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("set the plan beside LPT, Graham's rule, round robin and hashing")
    .argument("[jobs]", "a table of jobs and their rates, or - for standard input; optional with --history")
    .addOption(flag.machinesOption())
    .addOption(flag.epsilonOption(0.001))
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  addRuleFlags(command);
  addHistoryFlags(command);
  flag.addOutputFlags(command);
  flag.addJobFlags(command);
  flag.addExamples(command, [
    "poi compare jobs.csv --machines 8",
    "poi compare replicas.csv --cluster nodes.csv --spread shard --report rivals.html",
  ]);
}
