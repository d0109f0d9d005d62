import { type PlanFile, type ReadOptions, canonicalOrder } from "@poi/io";
import type { MethodResult } from "@poi/planning";
import { maxQuantile } from "@poi/prob";
import type { Command } from "commander";
import { EXIT } from "../failure.js";
import * as flag from "../flags.js";
import { loadJobs, machinesFor, titleOf } from "../input.js";
import { checkOutputs, deliver } from "../output.js";
import { formatGap } from "../summary.js";
import { alignColumns, bold, count, dim, formatBound, formatNumber, formatPercent } from "../terminal.js";
import { watchRun } from "../watch.js";

interface CompareFlags extends ReadOptions, flag.RunFlags, flag.OutputFlags {
  readonly epsilon: number;
  readonly deterministic?: boolean;
}

const LABELS = { poi: "poi", lpt: "LPT", graham: "Graham's rule", "round-robin": "Round robin", hashing: "Hashing" };

function summaryOf(plan: PlanFile, methods: readonly MethodResult[]): string[] {
  const noisy = plan.objective === "poisson";
  const heading = noisy ? ["Expected maximum", "Largest mean", "99th percentile"] : ["Largest load"];
  const rows = methods.map(({ method, expectedMaxLoad, largestMeanLoad, loads }) => {
    const figures = noisy ? [expectedMaxLoad, largestMeanLoad, maxQuantile(0.99, loads)] : [expectedMaxLoad];
    const excess = plan.expectedMaxLoad > 0 ? expectedMaxLoad / plan.expectedMaxLoad - 1 : 0;
    const difference = Math.abs(excess) < 1e-9 ? "the same" : `${excess > 0 ? "+" : ""}${formatPercent(excess)}`;
    return [LABELS[method], ...figures.map(formatNumber), method === "poi" ? "" : difference];
  });
  const proof = plan.status === "certified" ? "is certified" : "is not certified";
  return [
    bold(`${count(plan.names.length, "job")} on ${count(plan.machines, "machine")}`),
    "",
    ...alignColumns([["", ...heading, "Against poi"].map(dim), ...rows], [1, 2, 3, 4]),
    "",
    `No plan is below ${formatBound(plan.lowerBound)}. The poi plan ${proof}, with a gap of ${formatGap(plan)}.`,
  ];
}

async function run(path: string, flags: CompareFlags): Promise<void> {
  const jobs = await loadJobs(path, flags);
  const machines = machinesFor(jobs, flags.machines);
  checkOutputs(flags, jobs);
  // The plan is the one that `poi solve` gives, while the rules take the rows as they come.
  const { rates, order, restore } = canonicalOrder(jobs);
  const names = Array.from(order, (job) => jobs.names[job]);
  const { compare } = await import("@poi/planning");
  const objective = flags.deterministic ? "deterministic" : "poisson";
  const { result, history } = await watchRun(flags, (options) =>
    compare({ ...options, names, rates, turns: order, machines, objective, epsilon: flags.epsilon }),
  );
  const assignment = restore(result.plan.assignment);
  const plan: PlanFile = { ...result.plan, names: jobs.names, rates: jobs.rates, assignment };
  if (plan.status !== "certified") process.exitCode = EXIT.noProof;

  const { status, epsilon, lowerBound } = plan;
  const methods = result.methods.map(({ loads, ...figures }) => figures);
  await deliver(
    {
      plan,
      summary: () => summaryOf(plan, result.methods),
      json: { status, objective, epsilon, machines, lowerBound, methods },
      baselines: () => result.methods.slice(1).map(({ method, loads }) => ({ label: LABELS[method], loads })),
      history,
      title: titleOf(path),
    },
    flags,
  );
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("set the plan beside LPT, Graham's rule, round robin and hashing")
    .argument("<jobs>", "a table of jobs and their rates, or - for standard input")
    .addOption(flag.machinesOption())
    .addOption(flag.epsilonOption(0.001))
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  flag.addOutputFlags(command);
  flag.addJobFlags(command);
  flag.addExamples(command, ["poi compare jobs.csv --machines 8", "poi compare jobs.csv -m 8 --report rivals.html"]);
}
