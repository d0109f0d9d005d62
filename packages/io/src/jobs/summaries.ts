// Rows that sum up others, wherever they stand. A name makes a row a suspect, and only its figure convicts it.
import { quoted } from "../file-error.js";
import { type Entries, without } from "./entries.js";
import { type Statistic, isNamedTotal, isStatistic, statisticNamed, sumOf, sumsOthers } from "./totals.js";

interface Suspect {
  readonly place: number;
  readonly statistic: Statistic;
  /** Its name, or its machine or group where that is what says `Total`. */
  readonly title: string;
  /** How many rows before it are no suspects. */
  readonly after: number;
}

export interface SummaryClues {
  /** Whether each name is the cells of several columns, any of which may say `Total`. */
  readonly areJoined: boolean;
  readonly hasUnits: boolean;
}

/** A subtotal may cover this many stretches between other summaries. */
const MOST_STRETCHES = 100;
const MOST_NOTES = 5;
const REST = /^\(?(?:all )?(?:others?|the rest|remaining|everything else|sonstige|autres)\b(?![-_./])/i;

function suspectsIn({ names, machines, groups, rates }: Entries, areJoined: boolean): Suspect[] {
  const suspects: Suspect[] = [];
  const inParts = (name: string): Statistic | undefined =>
    name
      .split("/")
      .map(statisticNamed)
      .find((found) => found !== undefined) ?? (name.endsWith("/") ? "sum" : undefined);
  const statisticOf = areJoined ? inParts : statisticNamed;
  for (let place = 0; place < names.length; place++) {
    const name = names[place];
    const title = name === "" ? machines?.[place] || (groups?.[place] ?? "") : name;
    const statistic = statisticOf(title) ?? (name === "" ? "sum" : undefined);
    if (statistic && !Number.isNaN(rates[place]))
      suspects.push({ place, statistic, title, after: place - suspects.length });
  }
  return suspects;
}

/** What a suspect's figure sums up: all the plain rows, a stretch of them next to it, or nothing. */
function scopeOf(
  suspects: readonly Suspect[],
  index: number,
  figure: number,
  plain: Float64Array,
  hasUnits: boolean,
): "all" | "stretch" | undefined {
  const { statistic, after, title } = suspects[index];
  const holds = (values: Float64Array): boolean =>
    isStatistic(
      statistic,
      figure,
      values.filter((value) => value >= 0),
      hasUnits,
    );
  const isAtEdge = after === 0 || after === plain.length;
  const isTotal = title.split("/").some(isNamedTotal);
  const mayCoverAll = (isAtEdge || statistic === "sum" || statistic === "mean") && (plain.length > 1 || isTotal);
  if (mayCoverAll && (index < MOST_STRETCHES || index >= suspects.length - MOST_STRETCHES) && holds(plain))
    return "all";
  if (suspects.length === 1 || (statistic !== "sum" && statistic !== "mean")) return undefined;
  for (const step of [-1, 1]) {
    for (let other = index + step; Math.abs(other - index) <= MOST_STRETCHES; other += step) {
      const edge = other < 0 ? 0 : (suspects.at(other)?.after ?? plain.length);
      const stretch = plain.subarray(Math.min(edge, after), Math.max(edge, after));
      if (stretch.length > Number(!isTotal) && holds(stretch)) return "stretch";
      const isPast = stretch.length > 0 && (statistic === "mean" || !(sumOf(stretch) < figure));
      if (isPast || other < 0 || other >= suspects.length) break;
    }
  }
  return undefined;
}

/** A row on a machine is a job, unless it sums that machine's rows, or its cell only sums the machines' numbers. */
function isPlaced(
  { machines, names }: Entries,
  { place }: Suspect,
  scope: "all" | "stretch",
  plain: readonly string[],
): boolean {
  const machine = machines?.[place] ?? "";
  if (machine === "" || names[place] === "" || statisticNamed(machine)) return false;
  if (scope === "stretch") return !names[place].split("/").some(isNamedTotal);
  return plain.includes(machine) || plain.reduce((sum, name) => sum + Number(name), 0) !== Number(machine);
}

const few = (notes: readonly string[], others: string): readonly string[] =>
  notes.length <= MOST_NOTES
    ? notes
    : [...notes.slice(0, MOST_NOTES - 1), `${others} ${notes.length - MOST_NOTES + 1} more rows like these.`];

/** What the last row may be, if it stays. */
function doubtAboutLast({ names, rates, rows }: Entries): string[] {
  const last = names.length - 1;
  if (last < 1) return [];
  const kept = `Kept row ${rows[last]}, ${quoted(names[last])}, as`;
  if (REST.test(names[last])) return [`${kept} one job, though it may stand for many.`];
  return last > 2 && rates[last] > last && sumsOthers(rates[last], rates.subarray(0, last))
    ? [`${kept} a job, though it sums the others.`]
    : [];
}

/** The entries that are no summaries, a sentence on each that is, and the doubts about those that stay. */
export function withoutSummaries(
  entries: Entries,
  { areJoined, hasUnits }: SummaryClues,
): { jobs: Entries; notes: readonly string[]; doubts: readonly string[] } {
  const suspects = suspectsIn(entries, areJoined);
  if (suspects.length === 0) return { jobs: entries, notes: [], doubts: doubtAboutLast(entries) };
  const places = new Set(suspects.map(({ place }) => place));
  const plain = entries.rates.filter((_, place) => !places.has(place));
  const plainMachines = entries.machines?.filter((_, place) => !places.has(place)) ?? [];
  const [summaries, notes, doubts] = [new Set<number>(), [] as string[], [] as string[]];
  // A job may itself be called `sum` or `max`, and then the total at either end takes it in.
  const sumsTheRest = ({ place, title }: Suspect): boolean =>
    (place === 0 || place === entries.names.length - 1) &&
    title.split("/").some(isNamedTotal) &&
    sumsOthers(
      entries.rates[place],
      entries.rates.filter((rate, other) => other !== place && !summaries.has(other) && rate >= 0),
    );

  suspects.forEach((suspect, index) => {
    const { place, statistic, title } = suspect;
    const row = `row ${entries.rows[place]}${title === "" ? "" : `, ${quoted(title)}`}`;
    const scope =
      scopeOf(suspects, index, entries.rates[place], plain, hasUnits) ?? (sumsTheRest(suspect) ? "all" : undefined);
    const relation = `${statistic === "sum" ? "sums" : `gives the ${statistic} of`} ${scope === "all" ? "the others" : "the rows next to it"}`;
    if (!scope) {
      if (title.split("/").some(isNamedTotal)) doubts.push(`Kept ${row}, as a job: it is not the sum of the others.`);
    } else if (isPlaced(entries, suspect, scope, plainMachines))
      doubts.push(`Kept ${row}, as a job, though it ${relation}: it has a machine.`);
    else {
      summaries.add(place);
      notes.push(`Left out ${row}, which ${relation}.`);
    }
  });
  const jobs = summaries.size === 0 ? entries : without(entries, (place) => summaries.has(place));
  const aboutLast = doubts.length === 0 ? doubtAboutLast(jobs) : [];
  return { jobs, notes: few(notes, "Left out"), doubts: [...few(doubts, "Kept"), ...aboutLast] };
}
