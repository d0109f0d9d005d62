// The file that `kafka-reassign-partitions --reassignment-json-file` takes.
import { FileError, quoted } from "../file-error.js";
import { withCommas } from "../limits.js";
import type { AnyPlanFile } from "../plans/plan-file.js";
import { jsonWithList } from "./json-with-list.js";
import { LEADER_TOLERANCE, chooseLeaders } from "./kafka-leaders.js";
import { type Vocabulary, notMadeFor, onlyPlan, onlyProblem, partsOf, replicaRules } from "./replicas.js";
import type { SystemFormat } from "./system-format.js";

const WORDS: Vocabulary = { system: "Kafka", whole: "topic", part: "partition", listing: "kafka-topics --describe" };

interface Partition {
  readonly topic: string;
  readonly partition: number;
  readonly rate: number;
  /** Its brokers' ids before the plan, and after it. A plan made from nothing has none before. */
  readonly before: readonly number[];
  readonly replicas: readonly number[];
}

const isBrokerId = (name: string): boolean => /^(?:0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 31;

/** The brokers that stay keep their places in the list, and newcomers take those that fall vacant. */
function inOldOrder(before: readonly number[], after: readonly number[]): number[] {
  const newcomers = after.filter((broker) => !before.includes(broker));
  return [
    ...new Set([
      ...before.flatMap((broker) => (after.includes(broker) ? broker : newcomers.splice(0, 1))),
      ...newcomers,
    ]),
  ];
}

function partitionsOf({ names, rates, assignment, machineNames, moves, placed = [] }: AnyPlanFile): Partition[] {
  const origins = new Map(moves?.map(({ job, from }) => [job, Number(from)]));
  const fresh = new Set(moves ? placed.map(({ job }) => job) : names);
  const brokerOf = (job: number): number => Number(machineNames?.[assignment[job]] ?? assignment[job]);
  return partsOf(names, WORDS).map(({ whole, number, jobs }) => {
    const before = jobs.flatMap((job) => (fresh.has(names[job]) ? [] : (origins.get(names[job]) ?? brokerOf(job))));
    const replicas = inOldOrder(before, jobs.map(brokerOf));
    if (replicas.length < jobs.length) throw notMadeFor(names[jobs[0]], "on a broker that holds another", WORDS);
    return { topic: whole, partition: number, rate: rates[jobs[0]], before, replicas };
  });
}

function leadersNote(peak: number, reordered: number): string {
  const above = `The busiest broker leads ${(100 * (peak - 1)).toFixed(1)}% more than its share of the load`;
  const limit = peak > 1 + LEADER_TOLERANCE ? "; no order of these replicas was found that does much better" : "";
  return `${above}${reordered > 0 ? ", after the next preferred leader election" : ""}${limit}.`;
}

export const kafka: SystemFormat = {
  fileName: "reassignment.json",

  check(problems) {
    const { machineNames, skipsRows } = onlyProblem(problems, WORDS);
    if (skipsRows)
      throw new FileError("Kafka would delete a replica that was left out for want of a rate", {
        option: "fillMissing",
      });
    const odd = machineNames?.find((name) => !isBrokerId(name));
    if (machineNames && odd === undefined) return;
    const found = odd === undefined ? "" : `, and ${quoted(odd)} is none`;
    throw new FileError(`Kafka needs each broker's id${found}; list the ids, new ones too, in a cluster table`);
  },

  demands: (problem) => ({ rules: replicaRules(problem, WORDS) }),

  write(saved) {
    const plan = onlyPlan(saved, WORDS);
    const cluster = plan.formatVersion === 2 ? plan.cluster : undefined;
    const capacities = new Map(
      Array.from({ length: plan.machines }, (_, machine) => [
        Number(plan.machineNames?.[machine] ?? machine),
        cluster?.[machine].capacity ?? 1,
      ]),
    );
    const partitions = partitionsOf(plan);
    const { leaders, peak } = chooseLeaders(partitions, capacities);
    const changed = partitions
      .map((each, index) => ({ ...each, replicas: [...new Set([leaders[index], ...each.replicas])] }))
      .filter(({ before, replicas }) => before.join() !== replicas.join());
    const note = leadersNote(peak, changed.filter(({ before, replicas }) => before[0] !== replicas[0]).length);
    if (changed.length === 0) return { notes: ["No partition needs to change, so there is no file for Kafka.", note] };

    const moving = changed.filter(({ before, replicas }) => replicas.some((broker) => !before.includes(broker))).length;
    const counts = `${withCommas(moving)} with data to move, and ${withCommas(changed.length - moving)} only reordered`;
    const items = changed.map(({ topic, partition, replicas }) => ({ topic, partition, replicas }));
    return {
      text: jsonWithList('"version":1,"partitions"', items),
      notes: [
        `The file changes ${withCommas(changed.length)} of ${withCommas(partitions.length)} partitions: ${counts}.`,
        note,
      ],
    };
  },
};
