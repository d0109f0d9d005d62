import { arrange } from "@poi/io";
import type { SizeOptions, SizeProgress, SizedPlan, UnreachableRiskError } from "@poi/planning";
import { type Command, Option } from "commander";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { explained } from "../input.js";
import { checkOutputs, deliver, print } from "../output.js";
import { type Input, type ProblemFlags, addRuleFlags, loadInput } from "../problems.js";
import { withSolver } from "../run/solver.js";
import { watching } from "../run/watch.js";
import { planSummary } from "../summary/plan.js";
import {
  alignColumns,
  count,
  formatNumber,
  formatPercent,
  formatPercentUp,
  green,
  shortName,
  yellow,
} from "../terminal.js";

interface SizeFlags extends ProblemFlags, flag.RunFlags, flag.OutputFlags {
  readonly capacity: number;
  readonly risk: number;
  readonly epsilon: number;
}

const NEEDS_MACHINES = "it speaks of given machines, and size finds how many equal ones are enough";
const REFUSED = {
  cluster: NEEDS_MACHINES,
  clusterSheet: NEEDS_MACHINES,
  spread: NEEDS_MACHINES,
  only: NEEDS_MACHINES,
  copies: "it places each job whole",
  each: "it finds one number of machines, for all the rows",
};

/** A saved plan may bring what the flags may not. */
function checkSizeable({ problems: [{ rules = [], copies }], each }: Input): void {
  const used = { copies, each, ...Object.fromEntries(rules.map((rule) => [rule.kind, rule])) };
  const stray = Object.entries(REFUSED).find(([name]) => used[name as keyof typeof used] !== undefined);
  if (stray) throw new UsageError(`the plan's --${stray[0]} does not work with size: ${stray[1]}`);
}

function verdictOf({ machines, minimal, risk, capacity, objective }: SizedPlan): string {
  const aim =
    objective === "poisson"
      ? `the risk within ${formatPercentUp(risk)}`
      : `every load within ${formatNumber(capacity)}`;
  const enough = `${count(machines, "machine")} ${machines === 1 ? "keeps" : "keep"} ${aim}`;
  if (!minimal)
    return `${yellow("Not proved minimal")}: ${enough}, but ${formatNumber(machines - 1)} may too. A longer --time-limit may settle it.`;
  return `${green("Minimal")}: ${enough}${machines > 1 ? `, and it is proved that ${formatNumber(machines - 1)} cannot` : ""}.`;
}

async function refuse(
  { leastRisk, blame }: UnreachableRiskError,
  jobAt: (index: number) => { job: string; rate: number },
  { capacity, risk, json, deterministic }: SizeFlags,
): Promise<never> {
  const jobs = blame.map(({ job, overflowProbability }) => ({ ...jobAt(job), overflowProbability }));
  if (json) await print([JSON.stringify({ capacity, risk, leastRisk, blame: jobs }, null, 2)]);
  if (deterministic) {
    const named = jobs.map(({ job, rate }) => `${shortName(job)} (${formatNumber(rate)})`).join(", ");
    throw new UsageError(
      `no number of machines is enough: jobs larger than the capacity include ${named}. Split them, or raise --capacity.`,
    );
  }
  const rows = jobs.map((job) => [shortName(job.job), formatNumber(job.rate), formatPercent(job.overflowProbability)]);
  // Rounded up, so that --risk accepts it.
  const enough = Math.min(1, Number((leastRisk * (1 + 5e-6)).toPrecision(6)));
  const lines = [
    `no number of machines keeps the risk within ${formatPercent(risk)}. With a machine for each job, the chance that ` +
      `one gets more than ${formatNumber(capacity)} is ${formatPercent(leastRisk)}: the least risk is ${enough}.`,
    ...alignColumns([["Most to blame", "Rate", "Chance on its own"], ...rows], [1, 2]),
    "Split these jobs, or raise --capacity or --risk.",
  ];
  throw new UsageError(lines.join("\n"));
}

async function run(path: string, given: SizeFlags): Promise<void> {
  const input = await loadInput(path, { ...given, sizing: true });
  const [problem] = input.problems;
  checkSizeable(input);
  checkOutputs(given, [problem]);
  const flags = problem.objective === "deterministic" ? { ...given, deterministic: true, risk: 0 } : given;
  const { capacity, risk, epsilon, timeLimit: timeLimitSeconds } = flags;
  const { spec, order, fileOf, located } = arrange(problem);
  const { machines, ...jobs } = spec;
  const { size, UnreachableRiskError } = await import("@poi/planning");
  const result = await watching((signal, show) => {
    const onProgress = ({ enough, tooFew }: SizeProgress): void =>
      show(() => `${count(enough, "machine")} will do, and ${formatNumber(tooFew)} will not`);
    return withSolver(flags.backend, [problem], signal, (backend) =>
      size({ ...jobs, capacity, risk, epsilon, backend, timeLimitSeconds, signal, onProgress } as SizeOptions),
    );
  }).catch((error: unknown) => {
    if (!(error instanceof UnreachableRiskError)) throw explained(located(error), input.paths);
    return refuse(error, (index) => ({ job: problem.names[order[index]], rate: spec.rates[index] }), flags);
  });
  const plan = fileOf(result);
  if (!result.minimal) process.exitCode = EXIT.noProof;
  const summary = (): string[] => planSummary(plan, [], verdictOf(result));
  await deliver({ answers: [{ plan }], summary, title: input.title }, flags);
}

export function addSizeCommand(program: Command): void {
  const command = program
    .command("size")
    .description("find the fewest machines that keep the chance of overflow within a risk")
    .argument("<jobs>", "a table of jobs and their rates, or - for standard input")
    .addOption(flag.capacityOption().makeOptionMandatory())
    .addOption(
      new Option("--risk <chance>", "the greatest chance, in a window, that any machine gets more than the capacity")
        .argParser(flag.fraction)
        .default(0.001),
    )
    .addOption(
      new Option("--deterministic", "take the rates as fixed sizes, and keep every load within the capacity").conflicts(
        "risk",
      ),
    )
    .addOption(flag.epsilonOption(0.001))
    .action(run);
  flag.addRunFlags(command);
  addRuleFlags(command, REFUSED);
  flag.addOutputFlags(command);
  flag.addJobFlags(command);
  flag.addExamples(command, [
    "poi size jobs.csv --capacity 500",
    "poi size jobs.csv --capacity 500 --risk 1e-6 --slots 16 --output plan.json",
    "poi size replicas.csv --capacity 500 --apart shard --limit disk=2000",
  ]);
}
