// Some of a problem's jobs under some of its rules. If they conflict, so does the whole.
import { PlacementProblem, type Rule } from "@poi/bounds";

export const SLOTS = -1;

export interface Part {
  readonly jobs: readonly number[];
  /** Positions in the problem's rules, or `SLOTS`. */
  readonly rules: readonly number[];
}

export function wholeOf({ jobs, rules, constraints }: PlacementProblem): Part {
  const hasSlots = constraints.some(({ rule }) => rule === SLOTS);
  return {
    jobs: Array.from({ length: jobs }, (_, job) => job),
    rules: [...rules.keys(), ...(hasSlots ? [SLOTS] : [])],
  };
}

function restricted(rule: Rule, jobs: readonly number[]): Rule {
  if (rule.kind === "limit") return { ...rule, sizes: jobs.map((job) => rule.sizes[job]) };
  return { ...rule, labels: jobs.map((job) => rule.labels[job]) };
}

/** How hard a job is to place, roughly: the search takes the highest rates first. Jobs that are alike stay so. */
function hardnessOf(rules: readonly Rule[], jobs: number): Float64Array {
  const hardness = new Float64Array(jobs);
  for (const rule of rules) {
    if (rule.kind === "limit") {
      const sizes = Float64Array.from(rule.sizes);
      const most = sizes.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
      sizes.forEach((size, job) => (hardness[job] += size / most));
    } else rule.labels.forEach((label, job) => (hardness[job] += label === "" ? 0 : rule.kind === "only" ? 2 : 1));
  }
  return hardness;
}

/** Loads, capacities and copies cannot make a part conflict, so its problem has none of them. */
export function problemOf(problem: PlacementProblem, part: Part): PlacementProblem {
  const wholes = part.rules.filter((rule) => rule !== SLOTS).map((rule) => problem.rules[rule]);
  const rules = wholes.map((rule) => restricted(rule, part.jobs));
  const keepsSlots = part.rules.includes(SLOTS);
  const cluster = problem.cluster.map((each) => ({ ...each, capacity: 1, slots: keepsSlots ? each.slots : undefined }));
  const rates = hardnessOf(rules, part.jobs.length);
  return new PlacementProblem({ rates, cluster, rules, objective: "deterministic" }, wholes);
}

/** These jobs and those that share groups with them, nearest first, up to `most` in all. */
export function neighbourhood({ rules }: PlacementProblem, seeds: readonly number[], most: number): number[] {
  const groupings = rules.flatMap((rule) => (rule.kind === "limit" || rule.kind === "only" ? [] : [rule.labels]));
  const found = new Set(seeds.slice(0, most));
  for (let before = 0; found.size > before && found.size < most;) {
    before = found.size;
    const inner = [...found];
    for (const labels of groupings) {
      const reached = new Set(inner.map((job) => labels[job]));
      reached.delete("");
      labels.forEach((label, job) => found.size < most && reached.has(label) && found.add(job));
    }
  }
  return [...found];
}
