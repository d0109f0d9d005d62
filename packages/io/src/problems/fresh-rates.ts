// Gives problems the rates of a second file, matched by job.
import { FileError, quoted } from "../file-error.js";
import type { Source } from "../options.js";
import { readSavedPlan } from "../plans/read-plan.js";
import { fillMissing } from "../values/fill.js";
import { draftsOfPlan } from "./from-plan.js";
import { draftsOfTable } from "./from-table.js";
import { namingsOf, noMatch, someJobs, wholeOf } from "./matching.js";
import { sniffColumns, sniffPlan } from "./sniff.js";
import type { Drafts, ProblemOptions, StatedProblem } from "./problem.js";

/** Names the second file's jobs by the same columns as the first's, in the same order, if it has them. */
async function readRates(source: Source, drafts: Drafts, options: ProblemOptions): Promise<Drafts> {
  const { each } = drafts;
  const { isPlan, chunks } = await sniffPlan(source);
  if (isPlan) return draftsOfPlan(await readSavedPlan(chunks, options), { scale: options.scale, each });
  const table = await sniffColumns(chunks, options);
  const nameBy = namingsOf(drafts).find((names) => names.every(table.has));
  return draftsOfTable(table.chunks, { ...options, each, nameBy });
}

interface Match {
  readonly problem: StatedProblem;
  readonly stale: readonly string[];
  readonly unknown: readonly string[];
}

function match(problem: StatedProblem, fresh: Pick<StatedProblem, "names" | "rates">): Match {
  const places = new Map(fresh.names.map((name, job) => [name.normalize(), job]));
  const own = problem.names.map((name) => name.normalize());
  const keys = own.some((name) => places.has(name)) ? own : own.map(wholeOf);
  const used = new Set(keys);
  const rates = problem.rates.map((old, job) => fresh.rates[places.get(keys[job]) ?? -1] ?? old);
  return {
    problem: { ...problem, rates },
    stale: problem.names.filter((_, job) => !places.has(keys[job])),
    unknown: fresh.names.filter((name) => !used.has(name.normalize())),
  };
}

function refuseMissing({ names, rates, name }: StatedProblem): void {
  const missing = names.filter((_, job) => Number.isNaN(rates[job]));
  if (missing.length === 0) return;
  const group = name === undefined ? "" : ` of the group ${quoted(name)}`;
  throw new FileError(`there is no rate for ${someJobs(missing)}${group}`, { option: "fillMissing" });
}

/** A job that the second file lacks keeps the rate that it has. `options` describe the second file. @throws FileError */
export async function withFreshRates(drafts: Drafts, source: Source, options: ProblemOptions): Promise<Drafts> {
  const { fillMissing: fill, scale = 1 } = options;
  const skipMissing = fill !== undefined || options.skipMissing;
  const fresh = await readRates(source, drafts, { ...options, fillMissing: undefined, skipMissing });
  const groups = new Map(fresh.problems.map((group) => [group.name, group]));
  const none = { names: [], rates: new Float64Array() };
  const matches = drafts.problems.map((problem) => match(problem, groups.get(problem.name) ?? none));
  if (matches.every(({ problem, stale }) => stale.length === problem.names.length)) {
    throw noMatch(fresh.problems[0].names, drafts.problems[0].names);
  }

  for (const { name } of drafts.problems) groups.delete(name);
  const stale = matches.flatMap((each) => each.stale);
  const unknown = [...matches.flatMap((each) => each.unknown), ...[...groups.values()].flatMap(({ names }) => names)];
  const notes = [...drafts.notes, ...fresh.notes];
  if (stale.length > 0) notes.push(`Found no fresh rate for ${someJobs(stale)}.`);
  if (unknown.length > 0) notes.push(`Left out ${someJobs(unknown)}, found only among the fresh rates.`);
  const problems = matches.map(({ problem }) => problem);
  for (const problem of problems) {
    if (fill === undefined) refuseMissing(problem);
    else notes.push(...fillMissing(problem.rates, typeof fill === "number" ? fill * scale : fill));
  }
  return { ...drafts, problems, notes };
}
