import { type Check, type Verdict, type Verification, verificationOf, verify } from "@poi/bounds";
import { fileChecks, plansIn, readProblems, readSavedPlan } from "@poi/io";
import type { Command } from "commander";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { addHistoryFlags } from "../history.js";
import { checkOnePipe, readFiles, readFrom, titleOf } from "../input.js";
import type { Answer } from "../outcome.js";
import { checkOutputs, deliver } from "../output.js";
import { type ProblemFlags, addRuleFlags, checkClusterSheet } from "../problems.js";
import { interruptionSignal } from "../run/watch.js";
import { formatGap } from "../summary/plan.js";
import { alignColumns, count, green, red, safe, shortName, warn, yellow } from "../terminal.js";

interface VerifyFlags extends ProblemFlags, flag.OutputFlags {
  readonly timeLimit: number;
}

interface Verified extends Answer {
  readonly verification: Verification;
}

const EXIT_OF = { verified: EXIT.done, false: EXIT.failure, unchecked: EXIT.noProof };

const markOf = (status: Verdict): string =>
  ({ verified: green("ok"), false: red("FALSE"), unchecked: yellow("unchecked") })[status];

function verdictOf(checks: readonly Check[], gap: string): string {
  const { status } = verificationOf(checks);
  const claims = [...new Set(checks.filter((check) => check.status === status).map(({ claim }) => claim))].join(", ");
  return {
    verified: `${green("Verified")}: every claim holds. ${gap}.`,
    false: `${red("False")}: ${claims}.`,
    unchecked: `${yellow("Not checked")}: ${claims}. No claim was found false.`,
  }[status];
}

function summaryOf({ plan, verification: { checks } }: Verified): string[] {
  const rows = checks.map(({ status, claim, detail }) => [markOf(status), claim, safe(detail)]);
  return [verdictOf(checks, `The gap is ${formatGap(plan)}`), "", ...alignColumns(rows)];
}

/** A row for each group, with the first claim that does not hold. */
function groupsSummary(answers: readonly Verified[]): string[] {
  const rows = answers.map(({ plan, verification: { status, checks } }) => {
    const fault = checks.find((check) => check.status === status && status !== "verified");
    const detail = fault ? `${fault.claim}: ${safe(fault.detail)}` : `gap ${formatGap(plan)}`;
    return [markOf(status), shortName(plan.name ?? ""), detail];
  });
  const widest = answers.map(({ plan }) => plan).reduce((a, b) => (b.gap > a.gap ? b : a));
  const checks = answers.flatMap(({ verification }) => verification.checks);
  const gap = `The widest gap of ${count(answers.length, "plan")} is ${formatGap(widest)}`;
  return [verdictOf(checks, gap), "", ...alignColumns(rows)];
}

async function run(path: string, jobsPath: string | undefined, flags: VerifyFlags, command: Command): Promise<void> {
  const paths = { jobs: jobsPath, cluster: flags.cluster, history: flags.history };
  checkOnePipe([path, ...Object.values(paths)]);
  checkClusterSheet(flags);
  const stray = (jobsPath ?? flags.history) === undefined && flag.readingFlagGiven(command);
  if (stray) throw new UsageError(`${stray} describes a table of jobs; name one after the plan`);
  const saved = await readFrom(path, (chunks) => readSavedPlan(chunks));
  const plans = plansIn(saved);
  checkOutputs(flags, plans);
  const own = await readFiles(paths, (files) => fileChecks(saved, files, { ...flags, format: undefined }));
  if (flags.format) await readFiles({}, () => readProblems({ jobs: saved }, { format: flags.format, assigned: true }));
  own.notes.forEach(warn);

  const signal = interruptionSignal();
  const deadline = performance.now() + 1000 * flags.timeLimit;
  const answers: Verified[] = [];
  for (const [group, plan] of plans.entries()) {
    const timeLimitSeconds = Math.max(0, deadline - performance.now()) / 1000;
    const problem = own.histories?.[group];
    const verified = await verify(plan, { history: problem?.history, timeLimitSeconds, signal });
    const checks = [...own.checks[group], ...verified.checks];
    answers.push({ plan, problem, verification: verificationOf(checks) });
  }
  const { status } = verificationOf(answers.flatMap(({ verification }) => verification.checks));
  process.exitCode = EXIT_OF[status];
  const title = titleOf(path);
  // Only a plan that passes is handed on.
  const outputs = status === "verified" ? flags : { ...flags, format: undefined };
  if ("plans" in saved) {
    const json = { status, plans: answers.map(({ plan, verification }) => ({ name: plan.name, ...verification })) };
    await deliver(
      { answers, each: saved.each ?? "group", summary: () => groupsSummary(answers), json, title },
      outputs,
    );
  } else
    await deliver({ answers, summary: () => summaryOf(answers[0]), json: answers[0].verification, title }, outputs);
}

export function addVerifyCommand(program: Command): void {
  const command = program
    .command("verify")
    .description("check a saved plan's claims from its certificate, with no ILP solver")
    .argument("<plan>", "a plan saved as JSON, or - for standard input")
    .argument("[jobs]", "the table that the plan was made from, to check its jobs against")
    .addOption(flag.timeLimitOption())
    .option("--json", "print the checks as JSON")
    .addOption(flag.reportOption())
    .addOption(flag.formatOption())
    .action(run);
  addRuleFlags(command);
  addHistoryFlags(command);
  flag.addJobFlags(command);
  flag.addExamples(command, [
    "poi verify plan.json",
    "poi verify plan.json per-second.csv --scale 60 --time-limit none",
    "poi verify plan.json --history hourly.csv",
    "poi verify plan.json replicas.csv --cluster nodes.csv --spread shard",
  ]);
}
