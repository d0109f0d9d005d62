import type { RuleCosts } from "@poi/planning";
import type { SolveOptions } from "@poi/ptas";
import { type Command, Option } from "commander";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { addHistoryFlags, aimsAhead, isAsAsked } from "../history.js";
import type { Answer } from "../outcome.js";
import { checkOutputs, deliver } from "../output.js";
import { type Input, type ProblemFlags, addRuleFlags, loadInput } from "../problems.js";
import { ruleCostsOf } from "../run/rule-costs.js";
import { runProblems } from "../run/run.js";
import { aheadVerdict, historyLines } from "../summary/history.js";
import { explain } from "../summary/explain.js";
import { greedyFacts } from "../summary/greedy.js";
import { groupsSummary, hotGroupLines } from "../summary/groups.js";
import { planSummary } from "../summary/plan.js";
import { hotJobLines, ruleCostLines } from "../summary/rules.js";
import { dim, warn } from "../terminal.js";

interface SolveFlags extends ProblemFlags, flag.RunFlags, flag.OutputFlags {
  readonly method: "certified" | "paper";
  readonly delta?: number;
  readonly case?: keyof typeof CASES;
  readonly explain?: boolean;
}

const CASES = { "1": 1, "2": 2, "3": 3, "4": 4, "5": 5, dp: "dp" } as const;

function methodOptions(flags: SolveFlags): Pick<SolveOptions, "method" | "delta" | "forceCase"> {
  const stray = (["delta", "case", "explain"] as const).find((name) => flags[name] !== undefined);
  if (stray && flags.method !== "paper") throw new UsageError(`--${stray} needs --method paper`);
  return { method: flags.method, delta: flags.delta, forceCase: flags.case && CASES[flags.case] };
}

/** The flags may have come from a saved plan, so the problem is asked and not the command line. */
function checkPlainEnough({ problems: [{ cluster, rules, copies, history }], each }: Input): void {
  const used = { [rules?.at(0)?.kind ?? "rules"]: rules?.at(0), copies, history, each, cluster };
  const stray = Object.keys(used).find((name) => used[name] !== undefined);
  if (stray) throw new UsageError(`--method paper does not work with --${stray}; use the default method`);
}

async function run(path: string | undefined, flags: SolveFlags): Promise<void> {
  const method = methodOptions(flags);
  const input = await loadInput(path, flags);
  const { problems, each, title } = input;
  if (flags.method === "paper") checkPlainEnough(input);
  checkOutputs(flags, problems);

  const { finished, history } = await runProblems("solve", input, flags, method);
  const plans = finished.map(({ result, fileOf }) => fileOf(result));
  if (!plans.every((plan) => isAsAsked(plan, flags))) process.exitCode = EXIT.noProof;
  const answers = plans.map((plan, group): Answer => ({ plan, problem: problems[group] }));

  const [{ result, spec }] = finished;
  const explanation = flags.explain && result.paper ? explain(result.paper, problems[0]) : [];
  if (flags.json) explanation.forEach(warn);
  const verdict = aheadVerdict(plans, flags);
  const ofOne = async (costs?: RuleCosts): Promise<string[]> => [
    ...planSummary(plans[0], await greedyFacts(plans[0], spec, history?.at(0)), verdict),
    ...ruleCostLines(costs),
    ...hotJobLines(plans[0]),
  ];
  const summary = async (costs?: RuleCosts): Promise<string[]> => [
    ...(each === undefined
      ? await ofOne(costs)
      : [...groupsSummary(plans, each, [], verdict), ...hotGroupLines(plans)]),
    ...historyLines(answers, aimsAhead(flags)),
    ...(explanation.length > 0 ? ["", ...explanation] : []),
    ...(flags.output === undefined ? ["", dim("Add --output plan.csv to save which job goes where.")] : []),
  ];
  await deliver({ answers, each, summary, ruleCosts: () => ruleCostsOf(answers, flags), history, title }, flags);
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("assign jobs to machines, and prove how close the plan is to the best")
    .argument("[jobs]", "a table of jobs and their rates, or - for standard input; optional with --history")
    .addOption(flag.machinesOption())
    .addOption(flag.epsilonOption(0.001))
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  addRuleFlags(command);
  addHistoryFlags(command);
  flag.addOutputFlags(command, flag.formatOption());
  flag.addJobFlags(command);
  flag.addGroup(command, "The paper's method:", [
    new Option("--method <name>", "paper runs Algorithm 1 as published")
      .choices(["certified", "paper"])
      .default("certified"),
    new Option("--delta <value>", "replace the paper's δ, which voids its Theorem 1").argParser(flag.fraction),
    new Option("--case <case>", "force a branch, which voids Theorem 1").choices(Object.keys(CASES)),
    new Option("--explain", "show the peeled jobs, the case and why it was chosen"),
  ]);
  flag.addExamples(command, [
    "poi solve jobs.csv --machines 8",
    "poi solve per-second.xlsx --machines 8 --scale 60 --output plan.csv",
    "poi solve replicas.csv --cluster nodes.csv --spread shard --limit disk --report plan.html",
    "poi solve experts.csv --each layer --machines 8 --slots 9 --copies fill",
    "poi solve --history hourly.csv --machines 8 --output plan.json",
    "poi solve jobs.csv --machines 4 --method paper --epsilon 0.05 --explain",
  ]);
}
