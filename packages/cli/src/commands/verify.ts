import { type Check, type Verification, verify } from "@poi/bounds";
import { type Jobs, type PlanFile, type ReadOptions, movesFault, readPlan } from "@poi/io";
import type { Command } from "commander";
import { EXIT, UsageError } from "../failure.js";
import * as flag from "../flags.js";
import { loadJobs, readFrom, sourceName, titleOf } from "../input.js";
import { checkOutputs, deliver } from "../output.js";
import { formatGap } from "../summary.js";
import { alignColumns, count, green, red, safe, shortName, yellow } from "../terminal.js";
import { interruptibly } from "../watch.js";

interface VerifyFlags extends ReadOptions, flag.OutputFlags {
  readonly timeLimit: number;
}

const EXIT_OF = { verified: EXIT.done, false: EXIT.failure, unchecked: EXIT.noProof };

const named = (job: string): string => `the job "${shortName(job, 60)}"`;

/** The first way in which the plan's jobs are not the file's, in any order. Neither repeats a name. */
function jobsFault(plan: Jobs, file: Jobs, source: string): string | undefined {
  const inSameOrder = plan.names.every((name, job) => name === file.names[job]);
  const places = new Map<string, number>();
  if (!inSameOrder) file.names.forEach((name, job) => places.set(name, job));
  for (const [job, name] of plan.names.entries()) {
    const place = inSameOrder ? job : places.get(name);
    if (place === undefined) return `${named(name)} is not in ${source}`;
    if (file.rates[place] === plan.rates[job]) continue;
    return `${named(name)} has the rate ${plan.rates[job]}, but ${file.rates[place]} in ${source}`;
  }
  if (file.names.length === plan.names.length) return undefined;
  const planned = new Set(plan.names);
  return `${named(file.names.find((name) => !planned.has(name)) ?? "")} of ${source} is not in the plan`;
}

const checkOf = (claim: string, fault: string | undefined, otherwise: string): Check => ({
  claim,
  status: fault === undefined ? "verified" : "false",
  detail: fault ?? otherwise,
});

function summaryOf(plan: PlanFile, { status, checks }: Verification): string[] {
  const claims = checks.filter((check) => check.status === status).map(({ claim }) => claim);
  const verdict = {
    verified: `${green("Verified")}: every claim holds. The gap is ${formatGap(plan)}.`,
    false: `${red("False")}: ${claims.join(", ")}.`,
    unchecked: `${yellow("Not checked")}: ${claims.join(", ")}. No claim was found false.`,
  }[status];
  const marks = { verified: green("ok"), false: red("FALSE"), unchecked: yellow("unchecked") };
  return [verdict, "", ...alignColumns(checks.map((check) => [marks[check.status], check.claim, safe(check.detail)]))];
}

async function run(
  planPath: string,
  jobsPath: string | undefined,
  flags: VerifyFlags,
  command: Command,
): Promise<void> {
  if (planPath === "-" && jobsPath === "-") throw new UsageError("only one of the two files can be standard input");
  const stray = jobsPath === undefined && flag.readingFlagGiven(command);
  if (stray) throw new UsageError(`${stray} describes a table of jobs; name one after the plan`);
  const plan = await readFrom(planPath, (chunks) => readPlan(chunks));
  checkOutputs(flags, plan);
  const ownChecks: Check[] = [];
  if (jobsPath !== undefined) {
    const source = sourceName(jobsPath);
    const fault = jobsFault(plan, await loadJobs(jobsPath, flags), source);
    ownChecks.push(checkOf("jobs", fault, `the same ${count(plan.names.length, "job")} as in ${source}`));
  }
  if (plan.moves ?? plan.placed)
    ownChecks.push(checkOf("moves", movesFault(plan), "each ends where the plan has its job"));

  const { status, checks } = await interruptibly((signal) =>
    verify(plan, { timeLimitSeconds: flags.timeLimit, signal }),
  );
  const verification: Verification = {
    status: ownChecks.some((check) => check.status === "false") ? "false" : status,
    checks: [...ownChecks, ...checks],
  };
  process.exitCode = EXIT_OF[verification.status];
  const summary = (): string[] => summaryOf(plan, verification);
  await deliver({ plan, summary, json: verification, verification, title: titleOf(planPath) }, flags);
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
    .action(run);
  flag.addJobFlags(command);
  flag.addExamples(command, [
    "poi verify plan.json",
    "poi verify plan.json per-second.csv --scale 60 --time-limit none",
  ]);
}
