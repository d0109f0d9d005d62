import { FileError } from "../file-error.js";
import { type AssignmentTable, type JobTable, readAssignment, readJobs } from "../jobs/read-jobs.js";
import type { Source } from "../options.js";
import { readAmounts, unitNotes } from "./amounts.js";
import { type Drafts, type ProblemOptions, type StatedProblem, withJobs } from "./problem.js";
import { type RuleColumns, rulesOf, wantedRules } from "./rules.js";

/** The problems of a table of jobs. @throws FileError */
export async function draftsOfTable(source: Source, options: ProblemOptions): Promise<Drafts> {
  const { moveCost, each, decimal } = options;
  const wanted = wantedRules(options);
  const keep = [...new Set([...wanted.map(({ name }) => name), moveCost ?? [], options.keep ?? []].flat())];
  const read = options.assigned ? readAssignment : readJobs;
  const table: JobTable & Partial<AssignmentTable> = await read(source, {
    ...options,
    asArrived: options.asArrived ?? options.format !== undefined,
    keep: keep.length > 0 ? keep : options.keep,
  });

  const units = new Map<string, string | undefined>();
  const labels = (name: string): readonly string[] => table.kept?.get(name) ?? [];
  const columns: RuleColumns = {
    labels: (name) => labels(name).map((label) => label.normalize()),
    sizes(name) {
      const { values, unit } = readAmounts(labels(name), table.rows ?? [], { what: name, decimal });
      units.set(name, unit);
      return values.map((size) => size || 0);
    },
  };
  const { names, rates, machines = 0, machineNames, assignment, extraCopies, rows, groups } = table;
  const whole: StatedProblem = {
    names,
    rates,
    machines,
    machineNames,
    rows,
    rules: rulesOf(wanted, columns),
    current: assignment && { assignment, extraCopies },
    moveCosts: moveCost === undefined ? undefined : columns.sizes(moveCost, "moveCost"),
  };
  const warnings = wanted.flatMap(({ name, ceiling }) =>
    ceiling ? unitNotes(name, units.get(name), ceiling.unit) : [],
  );
  if (groups?.length === 0) throw new FileError("there are no jobs to form groups of");
  const problems = groups?.map(({ name, jobs }) => ({ ...withJobs(whole, Int32Array.from(jobs)), name })) ?? [whole];
  // The table does not say how many copies were allowed, so as many are as any group has.
  const copies = problems.reduce((most, { current }) => Math.max(most, current?.extraCopies?.length ?? 0), 0);
  return {
    problems: copies > 0 ? problems.map((problem) => ({ ...problem, copies })) : problems,
    each,
    units,
    columns: table.columns,
    listing: table.listing,
    notes: [...table.notes, ...warnings],
  };
}
