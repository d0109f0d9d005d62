// The table of Elasticsearch's `_cat/shards`, whether it came as text or as JSON. Nothing in it names a copy, so this
// adds a column that does: `p` for the primary, and `r1`, `r2`, … for the replicas in the order of their nodes.
import { chain } from "../bytes/streams.js";
import { FileError, quoted } from "../file-error.js";
import { type Row, cellAt } from "../formats/grid.js";
import { withCommas } from "../limits.js";
import type { Table } from "../table/open-table.js";
import { isMissing } from "../values/numbers.js";
import type { Holding } from "./listing.js";

/** Each column's name, and the short forms that are printed if they were asked for. */
const HEADINGS = {
  index: ["index", "idx", "i"],
  shard: ["shard", "sh", "s"],
  prirep: ["prirep", "primaryOrReplica", "pr", "p"],
  node: ["node", "n"],
  state: ["state", "st"],
};
/** A moving copy's node is `FROM -> IP ID TO`. Names may hold spaces. */
const MOVING = /^(.+?) -> \S+ \S+ (.+)$/;

type Columns = Record<keyof typeof HEADINGS, number>;

interface ShardCopy extends Holding {
  readonly row: Row;
  readonly isPrimary: boolean;
}

const copiesThatAre = (count: number): string =>
  count === 1 ? "1 copy that is" : `${withCommas(count)} copies that are`;

function copyOf(row: Row, columns: Columns, asArrived: boolean): ShardCopy | undefined {
  const text = (field: keyof Columns): string => (columns[field] < 0 ? "" : String(cellAt(row, columns[field])));
  const [state, node, role] = [text("state").toUpperCase(), text("node"), text("prirep").toLowerCase()];
  if (state === "UNASSIGNED" || (state === "" && isMissing(node))) return undefined;
  const refuse = (cause: string): FileError => new FileError(cause, { row: row.number });
  if (isMissing(node)) throw refuse(`the copy is in the state ${quoted(state)}, but has no node`);
  const [, from = node, to] = MOVING.exec(node) ?? [];
  return {
    row,
    part: `${text("index")}/${text("shard")}`,
    isPrimary: role.startsWith("p"),
    machines: to ? (asArrived ? [to, from] : [from, to]) : [from],
    isSettled: !to && (columns.state < 0 || state === "STARTED"),
  };
}

function namesOf(copies: readonly ShardCopy[]): Map<ShardCopy, string> {
  const replicas = new Map<string, number>();
  const byNode = copies.toSorted(
    (a, b) => Number(a.machines[0] > b.machines[0]) - Number(a.machines[0] < b.machines[0]),
  );
  return new Map(
    byNode.map((copy) => {
      if (copy.isPrimary) return [copy, "p"];
      const number = (replicas.get(copy.part) ?? 0) + 1;
      replicas.set(copy.part, number);
      return [copy, `r${number}`];
    }),
  );
}

/** A table of `_cat/shards` with a job for each copy that is on a node. Any other table is returned as it is. */
export async function asShardListing(table: Table, asArrived = false): Promise<Table> {
  const { header = [], labels } = table;
  const find = (field: keyof Columns): number => header.findIndex((heading) => HEADINGS[field].includes(heading));
  const columns = {
    index: find("index"),
    shard: find("shard"),
    prirep: find("prirep"),
    node: find("node"),
    state: find("state"),
  };
  if ([columns.index, columns.shard, columns.prirep, columns.node].includes(-1)) return table;

  const listed: Row[] = [];
  for await (const batch of table.batches) for (const row of batch) listed.push(row);
  const copies = listed.flatMap((row) => copyOf(row, columns, asArrived) ?? []);
  const names = namesOf(copies);
  const rows = copies.map((copy): Row => {
    const cells = labels.map((_, column) => (column === columns.node ? copy.machines[0] : cellAt(copy.row, column)));
    return { number: copy.row.number, cells: [...cells, names.get(copy) ?? ""] };
  });
  const unassigned = listed.length - copies.length;
  const moving = copies.filter(({ machines }) => machines.length > 1).length;
  const notes = [
    ...(unassigned > 0 ? [`Left out ${copiesThatAre(unassigned)} on no node.`] : []),
    ...(moving > 0 ? [`Counted ${copiesThatAre(moving)} moving as ${asArrived ? "arrived" : "not yet moved"}.`] : []),
  ];
  return {
    ...table,
    header: [...header.with(columns.node, "node"), "replica"],
    labels: [...labels.with(columns.node, "node"), "replica"],
    jobColumns: [columns.index, columns.shard, labels.length],
    sample: rows.slice(0, table.sample.length),
    batches: chain([rows]),
    listing: {
      system: "elasticsearch",
      holdings: copies.map(({ part, machines, isSettled }) => ({ part, machines, isSettled })),
      notes,
    },
  };
}
