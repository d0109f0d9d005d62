// The page has a Stop button, so neither task has a time limit.
import { verificationOf, verify } from "@poi/bounds";
import { arrange, fileChecks, loadSystemFormat, plansIn, readProblems, readSavedPlan, savedPlanOf } from "@poi/io";
import type { ProblemFiles, StatedProblem, SystemName } from "@poi/io";
import { rebalance, ruleCosts, setBeside, type RebalanceOptions } from "@poi/planning";
import { runEach, solve, type SolveOptions } from "@poi/ptas";
import type { Answer, Controls, Input, Outcome } from "../messages.js";
import { chunksOf } from "./files.js";

const NO_LIMIT = { timeLimitSeconds: Infinity };

type Task = Input["options"] & { readonly problem: StatedProblem; readonly name?: string };
type Steering = Pick<SolveOptions, "timeLimitSeconds" | "signal" | "onProgress" | "pace">;

function sourcesOf({ jobs, cluster, rates, history }: Input["files"]): ProblemFiles {
  const open = (file: File | undefined): AsyncIterable<Uint8Array> | undefined => file && chunksOf(file);
  return { jobs: open(jobs), cluster: open(cluster), rates: open(rates), history: open(history) };
}

async function planOf({ problem, assigned, epsilon, maxMoves, ...steering }: Task & Steering): Promise<Answer["plan"]> {
  const { spec, fileOf, located } = arrange(problem);
  const options = { ...spec, ...steering, epsilon };
  try {
    return fileOf(
      await (assigned ? rebalance({ ...options, maxMoves } as RebalanceOptions) : solve(options as SolveOptions)),
    );
  } catch (error) {
    throw located(error);
  }
}

async function withSystemFile(outcome: Outcome, format: SystemName | undefined): Promise<Outcome> {
  if (format === undefined) return outcome;
  const system = await loadSystemFormat(format);
  const plans = outcome.answers.map(({ plan }) => plan);
  return { ...outcome, system: { ...system.write(savedPlanOf(plans, outcome.each)), fileName: system.fileName } };
}

export async function solveFiles({ files, options }: Input, { signal, onProgress }: Controls): Promise<Outcome> {
  const { problems, each, notes } = await readProblems(sourcesOf(files), options);
  const { assigned, epsilon, maxMoves } = options;
  const tasks = problems.map((problem) => ({ name: problem.name, problem, assigned, epsilon, maxMoves }));
  const steering = { ...NO_LIMIT, signal, onProgress };
  const plans =
    each === undefined ? [await planOf({ ...tasks[0], ...steering })] : await runEach(planOf, tasks, steering);

  const answers: Answer[] = [];
  for (const [group, plan] of plans.entries()) {
    const problem = problems[group];
    const wantsCosts = each === undefined && plan.formatVersion === 2 && !signal.aborted;
    const costs = wantsCosts ? await ruleCosts({ ...plan, history: problem.history }, plan, { signal }) : undefined;
    answers.push({ name: problem.name ?? "", plan, ruleCosts: costs, ...(await setBeside(plan, problem)) });
  }
  return withSystemFile({ answers, each, notes }, options.format);
}

export async function verifyFiles({ files, options }: Input, signal: AbortSignal): Promise<Outcome> {
  const saved = await readSavedPlan(chunksOf(files.jobs ?? new Blob()));
  const plans = plansIn(saved);
  // Beside any other plan, a history is there to rebalance by.
  const history = plans[0].objective === "history" ? sourcesOf(files).history : undefined;
  const own = await fileChecks(
    saved,
    { history },
    history && { fillMissing: options.fillMissing, dateOrder: options.dateOrder },
  );

  const answers: Answer[] = [];
  for (const [group, plan] of plans.entries()) {
    const problem = own.histories?.[group];
    const { checks } = await verify(plan, { ...NO_LIMIT, history: problem?.history, signal });
    const verification = verificationOf([...own.checks[group], ...checks]);
    const beside = verification.status === "false" ? {} : await setBeside(plan, problem);
    answers.push({ name: plan.name ?? "", plan, verification, ...beside });
  }
  const outcome = { answers, each: "plans" in saved ? (saved.each ?? "group") : undefined, notes: own.notes };
  // Only a plan that passes is handed on.
  if (!options.format || answers.some(({ verification }) => verification?.status !== "verified")) return outcome;
  await readProblems({ jobs: saved }, { format: options.format, assigned: true });
  return withSystemFile(outcome, options.format);
}
