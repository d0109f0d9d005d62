// The output of `kafka-topics --describe`, as a table with a row for each replica. Versions differ in their fields and
// in the spaces after colons, so fields are found by their labels.
import { chain } from "../bytes/streams.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import type { Grid, Row } from "../formats/grid.js";
import { withCommas } from "../limits.js";

/** Text that has such a line is taken for a description. The tool's own warnings may come first. */
export const KAFKA_DESCRIPTION = /^[ \t]*Topic: *\S+[ \t]+(?:TopicId|PartitionCount|Partition):/m;

/** The rates come from elsewhere, so their column is blank. */
const HEADER = ["topic", "partition", "replica", "rate", "broker"];
/** A label, and its value unless the next word is another label. A topic's name cannot hold a colon. */
const FIELD = /(?<=^|\s)((?:Adding |Removing )?[A-Za-z]+):[ \t]*(?!(?:Adding|Removing) Replicas:)([^\s:]*(?=\s|$))?/g;
const ID = /^(?:0|[1-9]\d{0,9})$/;

interface Topic {
  readonly row: number;
  readonly partitionCount: number;
  /** From version 2.8, which is later than the fields that tell of a move. */
  readonly hasId: boolean;
}

interface Partition {
  readonly row: number;
  readonly topic: string;
  readonly number: string;
  readonly replicas: readonly string[];
  readonly inSync: readonly string[];
  readonly hasLeader: boolean;
}

interface Description {
  readonly topics: Map<string, Topic>;
  readonly partitions: Partition[];
  /** The topics that are marked for deletion. */
  readonly doomed: Set<string>;
  readonly otherLines: string[];
}

const titleOf = ({ topic, number }: Pick<Partition, "topic" | "number">): string =>
  `partition ${number} of ${quoted(topic)}`;

const midMove = (partition: Partition, evidence: string): FileError =>
  new FileError(`${titleOf(partition)} ${evidence}; describe the topics again when the move has finished`, {
    row: partition.row,
  });

function partitionOf(fields: ReadonlyMap<string, string>, row: number): Partition {
  const field = (label: string): string => {
    const value = fields.get(label);
    // `Isr` follows the replicas, so it shows that none of them was cut off.
    if (value === undefined) throw new FileError(`there is no "${label}:" here; was the line cut short?`, { row });
    return value;
  };
  const [topic, number, listed] = [field("Topic"), field("Partition"), field("Replicas")];
  const replicas = listed.split(",");
  if (topic === "" || topic.includes("/")) throw new FileError(`${quoted(topic)} is no topic's name`, { row });
  if (!ID.test(number)) throw new FileError(`${quoted(number)} is no partition's number`, { row });
  if (!replicas.every((id) => ID.test(id)) || new Set(replicas).size < replicas.length)
    throw new FileError(`the replicas ${quoted(listed)} are not the ids of different brokers`, { row });
  const partition = {
    row,
    topic,
    number,
    replicas,
    inSync: field("Isr").split(","),
    hasLeader: ID.test(field("Leader")),
  };
  if (["Adding Replicas", "Removing Replicas"].some((label) => /\d/.test(fields.get(label) ?? "")))
    throw midMove(partition, "is in the middle of a move");
  return partition;
}

function addLine({ topics, partitions, doomed, otherLines }: Description, line: string, row: number): void {
  const fields = new Map(Array.from(line.matchAll(FIELD), ([, label, value = ""]) => [label, value]));
  const topic = fields.get("Topic") ?? "";
  if (fields.get("MarkedForDeletion") === "true") doomed.add(topic);
  if (fields.has("PartitionCount")) {
    topics.set(topic, { row, partitionCount: Number(fields.get("PartitionCount")), hasId: fields.has("TopicId") });
  } else if (["Topic", "Partition", "Replicas"].some((label) => fields.has(label))) {
    partitions.push(partitionOf(fields, row));
  } else if (line.trim() !== "") otherLines.push(line.trim());
}

function checkTopics({ topics, partitions }: Description): void {
  const listed = new Map<string, Partition[]>([...topics.keys()].map((name) => [name, []]));
  const seen = new Map<string, number>();
  for (const partition of partitions) {
    const { topic, row } = partition;
    const earlier = seen.get(`${topic}/${partition.number}`);
    if (earlier) throw new FileError(`${titleOf(partition)} is listed twice, here and in row ${earlier}`, { row });
    seen.set(`${topic}/${partition.number}`, row);
    listed.get(topic)?.push(partition);
  }
  for (const [name, { row, partitionCount, hasId }] of topics) {
    const own = listed.get(name) ?? [];
    if (own.length !== partitionCount) {
      const cause = `the topic ${quoted(name)} has ${partitionCount} partitions, but the file lists ${own.length}`;
      throw new FileError(cause, { row });
    }
    // Before 2.6 a move shows only as the old and the new replicas in one list, until the new ones are in sync.
    const usual = own.reduce((least, { replicas }) => Math.min(least, replicas.length), Infinity);
    const moving = own.find(({ replicas, inSync }) => replicas.length > usual && inSync.length < replicas.length);
    if (moving && !hasId) throw midMove(moving, "has extra replicas that are not in sync, as in the middle of a move");
  }
}

function notesOn({ partitions, doomed, otherLines }: Description): string[] {
  const notes: string[] = [];
  if (otherLines.length > 0) {
    const lines = otherLines.length === 1 ? "1 line" : `${withCommas(otherLines.length)} lines`;
    notes.push(`Left out ${lines} about no topic, such as ${quoted(otherLines[0])}.`);
  }
  if (doomed.size > 0) notes.push(`Left out what is marked for deletion: ${quotedList([...doomed])}.`);
  const inSync = new Set(partitions.flatMap((partition) => (partition.hasLeader ? partition.inSync : [])));
  for (const broker of new Set(partitions.flatMap(({ replicas }) => replicas)))
    if (!inSync.has(broker)) notes.push(`Warning: broker ${broker} has no replica in sync. If it is gone, drain it.`);
  const offline = partitions.filter(({ hasLeader }) => !hasLeader);
  if (offline.length > 0) {
    const others = offline.length > 1 ? `, nor have ${withCommas(offline.length - 1)} more` : "";
    notes.push(`Warning: ${titleOf(offline[0])} has no leader${others}. Without one, a move cannot finish.`);
  }
  return notes;
}

/** `text` has "\n" for every line end. @throws FileError */
export async function kafkaGrid(text: AsyncIterable<string>): Promise<Grid> {
  const description: Description = { topics: new Map(), partitions: [], doomed: new Set(), otherLines: [] };
  let whole = "";
  for await (const chunk of text) whole += chunk;
  whole.split("\n").forEach((line, index) => addLine(description, line, index + 1));
  checkTopics(description);
  const partitions = description.partitions.filter(({ topic }) => !description.doomed.has(topic));
  const rows = partitions.flatMap(({ row, topic, number, replicas }) =>
    replicas.map((broker, replica): Row => ({ number: row, cells: [topic, number, String(replica), "", broker] })),
  );
  const listing = { system: "kafka", notes: notesOn({ ...description, partitions }) } as const;
  return { batches: chain([rows]), header: HEADER, jobColumns: [0, 1, 2], listing };
}
