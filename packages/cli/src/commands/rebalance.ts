import type { RuleCosts } from "@poi/planning";
import { type Command, Option } from "commander";
import { EXIT } from "../failure.js";
import * as flag from "../flags.js";
import { addHistoryFlags, aimsAhead, isAsAsked } from "../history.js";
import { checkOutputs, deliver } from "../output.js";
import { type ProblemFlags, addRuleFlags, loadInput, ratesOption } from "../problems.js";
import { ruleCostsOf } from "../run/rule-costs.js";
import { runProblems } from "../run/run.js";
import { aheadVerdict, historyLines } from "../summary/history.js";
import { type RebalancedFile, emptyMachines, rebalanceSummary, rebalancedGroupsSummary } from "../summary/moves.js";
import { ruleCostLines } from "../summary/rules.js";
import { count, warn } from "../terminal.js";

interface RebalanceFlags extends ProblemFlags, flag.RunFlags, flag.OutputFlags {
  readonly maxMoves?: number;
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
  const { maxMoves } = flags;
  const input = await loadInput(path, { ...flags, assigned: true });
  const { problems, each, title } = input;
  checkOutputs(flags, problems);
  if (flags.format && !input.columns)
    warn(`The saved plan is taken as carried out. For its own file, use poi verify --format ${flags.format}.`);

  const { finished, history } = await runProblems("rebalance", input, flags, { maxMoves });
  const plans = finished.map(({ result, fileOf }) => fileOf(result) as RebalancedFile);
  const isAtLimit = ({ status }: RebalancedFile): boolean => status === "unproven" && maxMoves !== undefined;
  if (!plans.every((plan) => isAsAsked(plan, flags) || isAtLimit(plan))) process.exitCode = EXIT.noProof;

  const answers = plans.map((plan, group) => ({ plan, problem: problems[group] }));
  const draining = finished[0].result.moves.filter(({ from }) => problems[0].drain?.includes(from)).length;
  const verdict = aheadVerdict(
    plans,
    flags,
    plans.reduce((sum, { moves }) => sum + moves.length, 0),
  );
  const summary = (costs?: RuleCosts): string[] => [
    ...(each === undefined
      ? rebalanceSummary(plans[0], draining, maxMoves, verdict)
      : rebalancedGroupsSummary(plans, each, verdict)),
    ...ruleCostLines(costs),
    ...historyLines(answers, aimsAhead(flags)),
  ];
  await deliver({ answers, each, summary, ruleCosts: () => ruleCostsOf(answers, flags), history, title }, flags);
  if ((flags.cluster ?? flags.format) === undefined) warnOfLostMachines(plans[0], flags.output);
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
    .addOption(flag.repeatable("--drain <machine>", "empty this machine and leave it out; may be repeated"))
    .addOption(
      new Option("--max-moves <count>", "give the best plan within this many moves").argParser(flag.wholeNumber(0)),
    )
    .option("--move-cost <column>", "minimise this column's sum over the moves, and not their number")
    .addOption(ratesOption())
    .addOption(flag.epsilonOption(0.01))
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  addRuleFlags(command);
  addHistoryFlags(command);
  flag.addOutputFlags(command, flag.formatOption());
  flag.addAssignmentFlags(command);
  flag.addExamples(command, [
    "poi rebalance current.csv --output next.csv",
    "poi rebalance current.csv --machines 21 --max-moves 10",
    "poi rebalance current.csv --drain node-3 --json",
    "poi rebalance plan.json --rates today.csv --cluster nodes.csv --output next.json",
    "poi rebalance topics.txt --rates rates.json --cluster brokers.csv --format kafka",
  ]);
}
