// What a summary is called, and when a figure bears its name out.
import { cellAt } from "../formats/grid.js";
import type { Table } from "../table/open-table.js";
import { roughValue } from "../values/numbers.js";

export type Statistic = "sum" | "mean" | "median" | "deviation" | "least" | "most" | "count";

const TOTAL =
  "(?:grand |sub-? ?)?total[es]?|totaal|sum(?:me|a)?|gesamt(?:ergebnis|summe)?|zwischensumme|итого|всего|合計|合计|总计|小計|小计";
const WORDS: readonly (readonly [Statistic, string])[] = [
  ["sum", `${TOTAL}|_?all|_total|overall|everything|combined|aggregated?|result|ergebnis|\\*`],
  ["mean", "average|avg|mean|mittelwert|durchschnitt|moyenne|promedio|平均"],
  ["median", "median"],
  ["deviation", "st(?:d|andard)[ .]*dev(?:iation)?|stdev|std"],
  ["least", "min(?:imum)?"],
  ["most", "max(?:imum)?"],
  ["count", "count"],
];

/** The word starts or ends the name, as in `Total (3 jobs)` and `eu Total`, perhaps inside marks. */
const patternOf = (words: string): RegExp =>
  new RegExp(`^[-=*(<[ ]*(?:${words})(?:$|[ :(\\])>*.])| (?:${words}):?$`, "i");
const PATTERNS = WORDS.map(([statistic, words]) => [statistic, patternOf(words)] as const);
const PLAIN_TOTAL = patternOf(TOTAL);
const MENTION = new RegExp(TOTAL, "i");

const ANY_WORD = WORDS.map(([, words]) => words).join("|");
const ANYWHERE = new RegExp(ANY_WORD, "i");
/** Many times quicker to fail, and enough for a name of one word. */
const AT_START = new RegExp(`^[-=*(<[]*(?:${ANY_WORD})`, "i");

/** As a program names it: `total_ms`, `totalTime`, `__total__` or `ALL_SHARDS`. */
const AS_IDENTIFIER = /^_*(?:(?:[Tt]otal|TOTAL|all|ALL)_|total[A-Z])/;

/** What a row of this name may sum up. A name that `isJoined` has several parts, with `/` between them. */
export function statisticNamed(name: string, isJoined = false): Statistic | undefined {
  if ("_tTaA".includes(name[0]) && AS_IDENTIFIER.test(name)) return "sum";
  if (!(isJoined || name.includes(" ") ? ANYWHERE : AT_START).test(name)) return undefined;
  const parts = isJoined ? name.split("/") : [name];
  return PATTERNS.find(([, pattern]) => parts.some((part) => pattern.test(part)))?.[0];
}

export const isNamedTotal = (name: string): boolean => PLAIN_TOTAL.test(name);
export const mentionsTotal = (text: string): boolean => MENTION.test(text);

/** Half a unit in the last place that is shown. */
function roundingOf(value: number): number {
  return Number.isInteger(value) ? 0.5 : 0.5 * 10 ** -(/\.(\d+)$/.exec(String(value))?.[1].length ?? 16);
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let place = 0; place < values.length; place++) sum += values[place];
  return sum;
}

/** Whether `total` is the sum of `others`, as nearly as a sheet that rounds what it shows would have it. */
export function sumsOthers(total: number, others: Float64Array): boolean {
  const miss = Math.abs(sumOf(others) - total);
  if (others.length === 0 || miss > 0.01 * total) return false;
  if (miss <= 1e-9 * total) return true;
  const ofTotal = roundingOf(total);
  const finest = others.reduce((least, rate) => Math.min(least, roundingOf(rate)), ofTotal);
  return miss <= finest * others.length + ofTotal;
}

/** Whether a row sums the others in a column beside the rates. Only a table that fits its sample can show that. */
export function sumsInOtherColumn({ sample, labels }: Table, number: number, rate: number | undefined): boolean {
  const row = sample.find((each) => each.number === number);
  const others = sample.filter((each) => each !== row);
  return labels.some((_, column) => {
    if (!row || column === rate) return false;
    const values = Float64Array.from(others, (other) => roughValue(cellAt(other, column)));
    const total = roughValue(cellAt(row, column));
    return values.filter((value) => value > 0).length > 1 && total > 2 * others.length && sumsOthers(total, values);
  });
}

/** Figures such as `1.2G` have as few as two digits, and `du` rounds them up. */
const MOST_MISS_WITH_UNITS = 0.1;

/** Whether `figure` is this statistic of `values`, to the digits that are shown, which are few if it `isRough`. */
export function isStatistic(statistic: Statistic, figure: number, values: Float64Array, isRough: boolean): boolean {
  const { length } = values;
  const isNear = (exact: number, rounding: number): boolean =>
    Math.abs(exact - figure) <= (isRough ? MOST_MISS_WITH_UNITS * figure : rounding);
  if (statistic === "sum") return sumsOthers(figure, values) || (length > 0 && isNear(sumOf(values), 0));
  if (length < 2) return false;
  const rounding = Math.max(1e-9 * figure, Math.min(0.05 * figure, roundingOf(figure)));
  if (statistic === "mean") return isNear(sumOf(values) / length, rounding);
  if (statistic === "deviation") {
    const mean = sumOf(values) / length;
    const squares = sumOf(values.map((value) => (value - mean) ** 2));
    return [length, length - 1].some((count) => isNear(Math.sqrt(squares / count), rounding));
  }
  const sorted = values.toSorted();
  if (statistic === "median") return isNear((sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2, rounding);
  return figure === { least: sorted[0], most: sorted[length - 1], count: length }[statistic];
}
