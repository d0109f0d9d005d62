// Rows that sum up others, wherever they stand. A name makes a row a suspect, and only its figure convicts it.
import { FileError, quoted } from "../file-error.js";
import { isMostly } from "../formats/grid.js";
import { type Entries, without } from "./entries.js";
import { type Statistic, isNamedTotal, isStatistic, statisticNamed, sumOf, sumsOthers } from "./totals.js";

interface Suspect {
  readonly place: number;
  readonly statistic: Statistic;
  /** Its name, or its machine or group where that is what says `Total`. */
  readonly title: string;
  /** Whether it says so plainly, or is SQL's blank. Fewer rows then suffice to bear it out. */
  readonly isTotal: boolean;
  /** How many rows before it are no suspects. */
  readonly after: number;
}

/** What a summary covers: all the plain rows, or a stretch of them next to it. */
type Scope = "all" | "stretch";

export interface SummaryClues {
  /** Whether each name is the cells of several columns, any of which may say `Total`. */
  readonly areJoined: boolean;
  readonly hasUnits: boolean;
  /** Where the rates are means or ratios, only another column can show a total. */
  readonly sumsElsewhere: (row: number) => boolean;
}

/** A subtotal may cover this many stretches between other summaries. */
const MOST_STRETCHES = 100;
const MOST_NOTES = 5;
const REST = /^\(?(?:all )?(?:others?|the rest|remaining|everything else|sonstige|autres)\b(?![-_./])/i;
/** SQL's `ROLLUP` leaves the columns that it sums over blank. */
const ROLLED_UP = /(?:^|\/)(?:NULL)?$/;
const ALL_ROLLED_UP = /^(?:NULL\/)*(?:NULL)?$/;

function suspectsIn({ names, machines, groups, rates, repeats }: Entries, areJoined: boolean): Suspect[] {
  const suspects: Suspect[] = [];
  const isRollUp = areJoined && [names[0], names[names.length - 1]].some((name) => ALL_ROLLED_UP.test(name));
  for (let place = 0; place < names.length; place++) {
    const name = names[place];
    const title = name === "" ? machines?.[place] || (groups?.[place] ?? "") : name;
    const isBlank = name === "" || name === "NULL" || (isRollUp && ROLLED_UP.test(name));
    const statistic = statisticNamed(title, areJoined) ?? (isBlank ? "sum" : undefined);
    // A named sample or copy is judged with the rest of its job, once they are merged.
    if (!statistic || Number.isNaN(rates[place]) || (name !== "" && repeats?.[place].trim())) continue;
    const isTotal = (isBlank && isRollUp) || title.split("/").some(isNamedTotal);
    suspects.push({ place, statistic, title, isTotal, after: place - suspects.length });
  }
  return suspects;
}

const known = (rates: Float64Array): Float64Array => rates.filter((rate) => rate >= 0);

/** `plain` are the rates of the rows that are no suspects. */
function scopeOf(
  suspects: readonly Suspect[],
  index: number,
  figure: number,
  plain: Float64Array,
  hasUnits: boolean,
): Scope | undefined {
  const { statistic, after, title, isTotal } = suspects[index];
  // So loose a match as units allow needs a name that says nothing else.
  const isRough = hasUnits && /^(?:grand |sub-?)?\p{L}+:?$/iu.test(title);
  const holds = (rates: Float64Array): boolean => isStatistic(statistic, figure, known(rates), isRough);
  const isAdditive = statistic === "sum" || statistic === "mean";
  const isNearEnd = index < MOST_STRETCHES || index >= suspects.length - MOST_STRETCHES;
  const mayCoverAll = (isAdditive || after === 0 || after === plain.length) && (plain.length > 1 || isTotal);
  if (mayCoverAll && isNearEnd && holds(plain)) return "all";
  const fewest = isTotal && suspects.length > 1 ? 1 : 2;
  for (const step of isAdditive ? [-1, 1] : []) {
    for (let other = index + step; Math.abs(other - index) <= MOST_STRETCHES; other += step) {
      const edge = other < 0 ? 0 : (suspects.at(other)?.after ?? plain.length);
      const stretch = plain.subarray(Math.min(edge, after), Math.max(edge, after));
      if (stretch.length >= fewest && holds(stretch)) return "stretch";
      const isPast = stretch.length > 0 && (statistic === "mean" || !(sumOf(stretch) < figure));
      if (isPast || other < 0 || other >= suspects.length) break;
    }
  }
  return undefined;
}

/** Subtotals come as a pattern. Where most suspects are plainly jobs, one that matches its neighbours does so by chance. */
function scopesOf(
  suspects: readonly Suspect[],
  { rates }: Entries,
  plain: Float64Array,
  hasUnits: boolean,
): (Scope | undefined)[] {
  const found = suspects.map(({ place }, index) => scopeOf(suspects, index, rates[place], plain, hasUnits));
  const isPattern = isMostly(found, (scope) => scope !== undefined);
  return found.map((scope) => (scope === "stretch" && !isPattern ? undefined : scope));
}

/** A row on a machine is a job, unless it sums that machine's rows, or its cell only sums the machines' numbers. */
function isPlaced(
  { machines, names }: Entries,
  { place, isTotal }: Suspect,
  scope: Scope,
  plain: readonly string[],
): boolean {
  const machine = machines?.[place] ?? "";
  if (machine === "" || names[place] === "" || statisticNamed(machine)) return false;
  if (scope === "stretch") return !isTotal;
  return plain.includes(machine) || plain.reduce((sum, name) => sum + Number(name), 0) !== Number(machine);
}

/** As in a pivot table whose subtotals bear only their groups' names. */
const countedTwice = ({ names, rows }: Entries, place: number): FileError =>
  new FileError(`the other rows sum to twice ${quoted(names[place])}, so some of them are subtotals; remove those`, {
    row: rows[place],
  });

const few = (notes: readonly string[], others: string): readonly string[] =>
  notes.length <= MOST_NOTES
    ? notes
    : [...notes.slice(0, MOST_NOTES - 1), `${others} ${notes.length - MOST_NOTES + 1} more rows like these.`];

/** What the first or the last row may be, if it stays. */
function doubtAboutEnds({ names, rates, rows }: Entries): string[] {
  const last = names.length - 1;
  if (last < 1) return [];
  const kept = (place: number): string => `Kept row ${rows[place]}, ${quoted(names[place])}, as`;
  if (REST.test(names[last])) return [`${kept(last)} one job, though it may stand for many.`];
  const sums = (place: number): boolean =>
    rates[place] > last && sumsOthers(rates[place], place === 0 ? rates.subarray(1) : rates.subarray(0, last));
  const total = last > 2 ? [last, 0].find(sums) : undefined;
  return total === undefined ? [] : [`${kept(total)} a job, though it sums the others.`];
}

/** The entries that are no summaries, a sentence on each that is, and the doubts about those that stay. */
export function withoutSummaries(
  entries: Entries,
  { areJoined, hasUnits, sumsElsewhere }: SummaryClues,
): { jobs: Entries; notes: readonly string[]; doubts: readonly string[] } {
  const suspects = suspectsIn(entries, areJoined);
  if (suspects.length === 0) return { jobs: entries, notes: [], doubts: doubtAboutEnds(entries) };
  const places = new Set(suspects.map(({ place }) => place));
  const plain = entries.rates.filter((_, place) => !places.has(place));
  const plainMachines = entries.machines?.filter((_, place) => !places.has(place)) ?? [];
  const [summaries, notes, doubts] = [new Set<number>(), [] as string[], [] as string[]];
  const scopes = scopesOf(suspects, entries, plain, hasUnits);

  suspects.forEach((suspect, index) => {
    const { place, statistic, title, isTotal } = suspect;
    const row = `row ${entries.rows[place]}${title === "" ? "" : `, ${quoted(title)}`}`;
    let scope = scopes[index];
    const isAtEnd = place === 0 || place === entries.names.length - 1;
    if (!scope && isAtEnd && statistic === "sum" && sumsElsewhere(entries.rows[place])) scope = "all";
    if (!scope && isAtEnd && isTotal) {
      // A job may itself be called `sum` or `max`, and then the total at either end takes it in.
      const others = known(entries.rates.filter((_, other) => other !== place && !summaries.has(other)));
      if (sumsOthers(entries.rates[place], others)) scope = "all";
      else if (others.length > 3 && sumOf(others) === 2 * entries.rates[place]) throw countedTwice(entries, place);
    }
    const relation = `${statistic === "sum" ? "sums" : `gives the ${statistic} of`} ${scope === "all" ? "the others" : "the rows next to it"}`;
    if (!scope) {
      if (isTotal) doubts.push(`Kept ${row}, as a job: it is not the sum of the others.`);
    } else if (isPlaced(entries, suspect, scope, plainMachines))
      doubts.push(`Kept ${row}, as a job, though it ${relation}: it has a machine.`);
    else {
      summaries.add(place);
      notes.push(`Left out ${row}, which ${relation}.`);
    }
  });
  const jobs = summaries.size === 0 ? entries : without(entries, (place) => summaries.has(place));
  const aboutEnds = doubts.length === 0 ? doubtAboutEnds(jobs) : [];
  return { jobs, notes: few(notes, "Left out"), doubts: [...few(doubts, "Kept"), ...aboutEnds] };
}
