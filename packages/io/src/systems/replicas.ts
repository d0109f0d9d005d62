// What Kafka and Elasticsearch share: a job is one replica of a numbered part of a topic or an index, and its name
// says which, as in `orders/3/1`. Neither system allows a slash in a name.
import type { Rule } from "@poi/bounds";
import { FileError, quoted } from "../file-error.js";
import type { AnyPlanFile, SavedPlan } from "../plans/plan-file.js";
import type { SystemProblem } from "./system-format.js";

/** A system's own words, for messages. */
export interface Vocabulary {
  readonly system: string;
  readonly whole: string;
  readonly part: string;
  /** Where a list of its replicas comes from. */
  readonly listing: string;
}

/** A partition of a topic, or a shard of an index. */
export interface Part {
  readonly whole: string;
  readonly number: number;
  /** Its replicas, in the order of the jobs. */
  readonly jobs: readonly number[];
}

const REPLICA_NAME = /^(([^/]+)\/(0|[1-9]\d{0,8}))\/[^/]+$/;

const partOf = (replica: string): string => replica.slice(0, replica.lastIndexOf("/"));

/** In order of first appearance. @throws FileError if a job is not named as a replica. */
export function partsOf(names: readonly string[], words: Vocabulary): Part[] {
  const parts = new Map<string, Part & { jobs: number[] }>();
  names.forEach((name, job) => {
    const match = REPLICA_NAME.exec(name);
    if (!match) {
      const need = `${words.system} needs a job for each replica, named ${words.whole}/${words.part}/replica`;
      throw new FileError(`${need}, but one is named ${quoted(name)}; give the output of ${words.listing}`);
    }
    const [, key, whole, number] = match;
    const part = parts.get(key);
    if (part) part.jobs.push(job);
    else parts.set(key, { whole, number: Number(number), jobs: [job] });
  });
  return [...parts.values()];
}

const inGroups = ({ system }: Vocabulary): FileError =>
  new FileError(`${system} takes one plan for the whole cluster, not one for each group`);

/** The one problem that a file of replicas can express. @throws FileError */
export function onlyProblem(problems: readonly SystemProblem[], words: Vocabulary): SystemProblem {
  const [problem] = problems;
  if (problems.length !== 1 || problem.group !== undefined) throw inGroups(words);
  if (problem.copies) throw new FileError(`${words.system} cannot share a replica's load among copies`);
  partsOf(problem.names, words);
  return problem;
}

export function onlyPlan(saved: SavedPlan, words: Vocabulary): AnyPlanFile {
  if ("plans" in saved) throw inGroups(words);
  return saved;
}

export const notMadeFor = (replica: string, where: string, { system }: Vocabulary): FileError =>
  new FileError(`the plan puts a replica of ${quoted(partOf(replica))} ${where}; make it again for ${system}`);

/** Replicas of one part are kept apart, and spread if there are zones. */
export function replicaRules({ names, cluster }: SystemProblem, { whole, part }: Vocabulary): Rule[] {
  const labels = names.map(partOf);
  const kinds = cluster?.some(({ zone }) => zone) ? (["apart", "spread"] as const) : (["apart"] as const);
  return kinds.map((kind) => ({ kind, name: `${whole},${part}`, labels }));
}
