// A version 2 plan in JSON keeps all that it says of a job in that job's row.
import type { Copy, Placement, PlacementSpec, Rule } from "../placement/spec.js";

interface SavedRow {
  readonly job?: string;
  readonly rate: number;
  readonly machine?: number;
  readonly machines?: readonly number[];
  /** The job's label or size under each rule. */
  readonly rules?: readonly (string | number)[];
}

interface SavedRule {
  readonly kind: Rule["kind"];
  readonly name: string;
  /** `null` is no ceiling. */
  readonly ceilings?: number | null | readonly (number | null)[];
}

export interface SavedRows {
  readonly assignment: readonly SavedRow[];
  readonly rules?: readonly SavedRule[];
  readonly rates?: undefined;
}

export type Columns = Placement & Pick<PlacementSpec, "names" | "rules"> & { readonly rates: ArrayLike<number> };

/** Nothing is checked here: a cell that is missing stays so, for `PlacementProblem` to name. */
export function columnsOf({ assignment: rows, rules = [] }: SavedRows): Columns {
  const extraCopies: Copy[] = [];
  const firsts = rows.map(({ machine, machines }, job) => {
    const [first, ...others] = (Array.isArray(machines) ? machines : [machine]) as number[];
    for (const other of others) extraCopies.push({ job, machine: other });
    return first;
  });
  const ruleOf = ({ kind, name, ceilings }: SavedRule, index: number): object => {
    const cells = rows.map((row) => row.rules?.[index]);
    if (kind !== "limit") return { kind, name, labels: cells };
    const unlimited = (ceiling: unknown): unknown => (ceiling === null ? Infinity : ceiling);
    return {
      kind,
      name,
      sizes: cells,
      ceilings: Array.isArray(ceilings) ? ceilings.map(unlimited) : unlimited(ceilings),
    };
  };
  return {
    names: rows.map(({ job }, index) => job ?? String(index + 1)),
    rates: rows.map(({ rate }) => rate),
    assignment: Int32Array.from(firsts, (machine) => (machine === (machine | 0) ? machine : -1)),
    extraCopies,
    rules: rules.map(ruleOf) as Rule[],
  };
}
