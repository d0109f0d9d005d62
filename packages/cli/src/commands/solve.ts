import { machineLoads } from "@poi/bounds";
import { type PlanFile, type ReadOptions, canonicalOrder } from "@poi/io";
import { type SolveOptions, lpt, solve } from "@poi/ptas";
import { type Command, Option } from "commander";
import { explain } from "../explain.js";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { loadJobs, machinesFor, titleOf } from "../input.js";
import { checkOutputs, deliver } from "../output.js";
import { comparison, planSummary, valueOf } from "../summary.js";
import { dim, formatNumber, warn } from "../terminal.js";
import { watchRun } from "../watch.js";

interface SolveFlags extends ReadOptions, flag.RunFlags, flag.OutputFlags {
  readonly epsilon: number;
  readonly slots?: number;
  readonly deterministic?: boolean;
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

async function run(path: string, flags: SolveFlags): Promise<void> {
  const method = methodOptions(flags);
  const jobs = await loadJobs(path, flags);
  const machines = machinesFor(jobs, flags.machines);
  checkOutputs(flags, jobs);

  const { rates, restore } = canonicalOrder(jobs);
  const instance = { rates, machines, slots: flags.slots };
  const objective = flags.deterministic ? "deterministic" : "poisson";
  const { result, history } = await watchRun(flags, (options) =>
    solve({ ...instance, ...method, ...options, epsilon: flags.epsilon, objective }),
  );
  const plan: PlanFile = { ...result, names: jobs.names, rates: jobs.rates, assignment: restore(result.assignment) };
  if (plan.status !== "certified") process.exitCode = EXIT.noProof;

  const explanation = flags.explain && result.paper ? explain(result.paper, jobs) : [];
  if (flags.json) explanation.forEach(warn);
  const greedyLoads = (): Float64Array => machineLoads(rates, lpt(instance), machines);
  const summary = (): string[] => {
    const greedy = valueOf(greedyLoads(), objective);
    return [
      ...planSummary(plan, [["LPT would give", formatNumber(greedy), comparison(greedy, plan.expectedMaxLoad)]]),
      ...(explanation.length > 0 ? ["", ...explanation] : []),
      ...(flags.output === undefined ? ["", dim("Add --output plan.csv to save which job goes where.")] : []),
    ];
  };
  const baselines = (): { label: string; loads: Float64Array }[] => [{ label: "LPT", loads: greedyLoads() }];
  await deliver({ plan, summary, baselines, history, title: titleOf(path) }, flags);
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("assign jobs to machines, and prove how close the plan is to the best")
    .argument("<jobs>", "a table of jobs and their rates, or - for standard input")
    .addOption(flag.machinesOption())
    .addOption(flag.epsilonOption(0.001))
    .addOption(flag.slotsOption())
    .addOption(flag.deterministicOption())
    .action(run);
  flag.addRunFlags(command);
  flag.addOutputFlags(command);
  flag.addJobFlags(command);
  const paperOptions = [
    new Option("--method <name>", "paper runs Algorithm 1 as published")
      .choices(["certified", "paper"])
      .default("certified"),
    new Option("--delta <value>", "replace the paper's δ, which voids its Theorem 1").argParser(flag.fraction),
    new Option("--case <case>", "force a branch, which voids Theorem 1").choices(Object.keys(CASES)),
    new Option("--explain", "show the peeled jobs, the case and why it was chosen"),
  ];
  for (const option of paperOptions) command.addOption(option.helpGroup("The paper's method:"));
  flag.addExamples(command, [
    "poi solve jobs.csv --machines 8",
    "poi solve per-second.xlsx --machines 8 --scale 60 --output plan.csv",
    "poi solve experts.csv --machines 8 --slots 8 --report plan.html",
    "poi solve jobs.csv --machines 4 --method paper --epsilon 0.05 --explain",
  ]);
}
