import { type PlanFile, type ReadOptions, canonicalOrder } from "@poi/io";
import type { SizedPlan, UnreachableRiskError } from "@poi/planning";
import { type Command, Option } from "commander";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { loadJobs, titleOf } from "../input.js";
import { checkOutputs, deliver, print } from "../output.js";
import { planSummary } from "../summary.js";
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
import { interruptibly } from "../watch.js";

interface SizeFlags extends ReadOptions, flag.RunFlags, flag.OutputFlags {
  readonly capacity: number;
  readonly risk: number;
  readonly epsilon: number;
  readonly slots?: number;
  readonly deterministic?: boolean;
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
  const flags = given.deterministic ? { ...given, risk: 0 } : given;
  const objective = flags.deterministic ? "deterministic" : "poisson";
  const { capacity, risk, epsilon, slots, backend, timeLimit: timeLimitSeconds } = flags;
  const jobs = await loadJobs(path, flags);
  checkOutputs(flags, jobs);
  const { rates, order, restore } = canonicalOrder(jobs);
  const { size, UnreachableRiskError } = await import("@poi/planning");
  const result = await interruptibly((signal) =>
    size({ rates, capacity, risk, objective, epsilon, slots, backend, timeLimitSeconds, signal }),
  ).catch((error: unknown) => {
    if (!(error instanceof UnreachableRiskError)) throw error;
    return refuse(error, (index) => ({ job: jobs.names[order[index]], rate: rates[index] }), flags);
  });
  const plan: PlanFile = { ...result, names: jobs.names, rates: jobs.rates, assignment: restore(result.assignment) };
  if (!result.minimal) process.exitCode = EXIT.noProof;
  await deliver({ plan, summary: () => planSummary(plan, [], verdictOf(result)), title: titleOf(path) }, flags);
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
    .addOption(flag.slotsOption())
    .addOption(flag.epsilonOption(0.001))
    .action(run);
  flag.addRunFlags(command);
  flag.addOutputFlags(command);
  flag.addJobFlags(command);
  flag.addExamples(command, [
    "poi size jobs.csv --capacity 500",
    "poi size jobs.csv --capacity 500 --risk 1e-6 --slots 16 --output plan.json",
  ]);
}
