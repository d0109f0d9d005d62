// From the options that name columns to rules.
import type { Rule } from "@poi/bounds";
import { FileError, quoted } from "../file-error.js";
import { type Amounts, readAmounts } from "./amounts.js";
import type { RuleOptions } from "./problem.js";

export interface WantedRule {
  readonly kind: Rule["kind"];
  /** The column, which also names the rule. */
  readonly name: string;
  /** A limit's one ceiling for all machines. */
  readonly ceiling?: Amounts;
}

/** Where the rules' values come from: a table, or a saved plan. */
export interface RuleColumns {
  labels(name: string, option: string): readonly string[];
  sizes(name: string, option: string): Float64Array;
}

function limitOf(text: string): WantedRule {
  const sign = text.lastIndexOf("=");
  if (sign < 0) return { kind: "limit", name: text };
  const [name, amount] = [text.slice(0, sign).trim(), text.slice(sign + 1).trim()];
  try {
    const ceiling = readAmounts([amount], [1], { what: "ceiling", decimal: "point" });
    if (!Number.isNaN(ceiling.values[0])) return { kind: "limit", name, ceiling };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  throw new FileError(`the limit ${quoted(text)} needs a number of at least 0 after its "="`, { option: "limit" });
}

const isSame = (a: Pick<Rule, "kind" | "name">, b: Pick<Rule, "kind" | "name">): boolean =>
  a.kind === b.kind && a.name === b.name;

/** The rules that the options ask for, each once. @throws FileError */
export function wantedRules(options: RuleOptions): WantedRule[] {
  const labelled = (["apart", "spread", "together", "only"] as const).flatMap((kind) =>
    [...new Set(options[kind])].map((name) => ({ kind, name })),
  );
  const limits = [...new Set(options.limit)].map(limitOf);
  const twice = limits.find((limit) => limits.find((other) => isSame(other, limit)) !== limit);
  if (twice) throw new FileError(`the limit ${quoted(twice.name)} is given twice`, { option: "limit" });
  return [...labelled, ...limits];
}

/** The `saved` rules and then the `wanted` ones, or undefined if there are none. A limit may get a new ceiling. */
export function rulesOf(
  wanted: readonly WantedRule[],
  columns: RuleColumns,
  saved: readonly Rule[] = [],
): Rule[] | undefined {
  const rules = [...saved];
  for (const { kind, name, ceiling } of wanted) {
    const place = rules.findIndex((rule) => isSame(rule, { kind, name }));
    if (place >= 0 && !ceiling) continue;
    rules[place < 0 ? rules.length : place] =
      kind === "limit"
        ? { kind, name, sizes: columns.sizes(name, kind), ceilings: ceiling?.values[0] ?? [] }
        : { kind, name, labels: columns.labels(name, kind) };
  }
  return rules.length > 0 ? rules : undefined;
}
