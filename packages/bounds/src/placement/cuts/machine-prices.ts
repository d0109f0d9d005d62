// Bound 4. With a price β_j on each unit of load, every plan pays Σ_j β_j·μ_j ≥ M, the least that its jobs can pay.
// A row of a rule may be dropped for a penalty v ≥ 0: each use of it costs v more, and v·limit comes off M.
// A job with copies pays the mean of their prices and the sum of their penalties, so no less than at its cheapest.
import { isListOf } from "../../certificate.js";
import type { Pause } from "../../price-grid.js";
import type { MachinePrices, Penalty } from "../certificate.js";
import { ROW_MARGIN, type Constraint } from "../constraint.js";
import type { GroupCap } from "../constraints/group-cap.js";
import { Numbering } from "../numbering.js";
import type { PlacementProblem } from "../problem.js";
import { blocksOf, Reach, type Block } from "./blocks.js";
import { classesOf, isPrice, type Cut } from "./cut.js";
import { leastMatching } from "./matching.js";

const WORK_BETWEEN_PAUSES = 2e4;

/** Where a block's units can be: a zone of several machines, or the machines of a kind that are each a domain. */
interface Places {
  /** For each kind. */
  readonly placeOf: readonly number[];
  /** The domains in each place. */
  readonly domains: readonly number[];
}

class Pricer {
  /** What comes off M for the penalties. */
  refund = 0;
  private readonly penalties = new Map<Constraint, Map<number, number>>();
  private readonly reach: Reach;
  private readonly places = new Map<GroupCap | undefined, Places>();
  private readonly seats = new Map<string, Float64Array>();

  constructor(
    private readonly problem: PlacementProblem,
    private readonly prices: readonly number[],
  ) {
    this.reach = new Reach(problem);
  }

  penalise(penalty: Penalty | null): void {
    const { constraints, kindOf, machines } = this.problem;
    const constraint = constraints.find(({ rule }) => rule === penalty?.rule);
    const exists = penalty && Number.isInteger(penalty.machine) && penalty.machine >= 0 && penalty.machine < machines;
    const row = exists && constraint ? constraint.rowNamed(penalty) : -1;
    if (!penalty || !constraint || row < 0 || !isListOf([penalty.price], isPrice)) {
      throw new RangeError("a penalty must name a row of a rule, and a price of at least 0");
    }
    const rows = this.penalties.get(constraint) ?? new Map<number, number>();
    this.penalties.set(constraint, rows.set(row, (rows.get(row) ?? 0) + penalty.price));
    // Only a kind's first machine is priced, and it stands for the others, each with a row of its own.
    const twins = constraint.isPrivate(row) ? this.countOf(kindOf[penalty.machine]) : 1;
    this.refund += penalty.price * constraint.limitOf(row) * twins;
  }

  /** The least that a block can pay. */
  leastOf(block: Block): number {
    const { units, constraint, cap } = block;
    const { patternOf } = this.reach;
    // With the same choices and no penalties, the heaviest unit takes the cheapest seat, and so on.
    if (this.penalties.size === 0 && units.every((unit) => patternOf[unit] === patternOf[units[0]])) {
      const seats = this.cheapestSeats(block);
      if (seats.length < units.length) return Infinity;
      const paid = units.reduce((sum, unit, rank) => sum + this.problem.rates[unit] * seats[rank], 0);
      return paid * (1 - units.length * Number.EPSILON);
    }
    const places = this.placesOf(constraint);
    const costs = Array.from(units, (unit) => this.leastIn(places, unit, (kind) => this.costOf(unit, kind)));
    if (!constraint) return costs[0][0];
    return leastMatching(
      costs,
      places.domains.map((domains) => cap * domains),
    );
  }

  private cheapestSeats({ units, constraint, cap }: Block): Float64Array {
    const key = `${this.reach.patternOf[units[0]]} ${constraint?.rule ?? ""} ${cap} ${units.length}`;
    let seats = this.seats.get(key);
    if (!seats) {
      const places = this.placesOf(constraint);
      const prices = this.leastIn(places, units[0], (kind) => this.prices[kind]);
      const all = Array.from(prices).flatMap((price, place) =>
        price < Infinity ? Array<number>(Math.min(units.length, cap * places.domains[place])).fill(price) : [],
      );
      this.seats.set(key, (seats = Float64Array.from(all).sort().slice(0, units.length)));
    }
    return seats;
  }

  private leastIn({ placeOf, domains }: Places, unit: number, costOf: (kind: number) => number): Float64Array {
    const least = new Float64Array(domains.length).fill(Infinity);
    for (const kind of this.reach.kindsOf(unit)) least[placeOf[kind]] = Math.min(least[placeOf[kind]], costOf(kind));
    return least;
  }

  private costOf(unit: number, kind: number): number {
    const machine = this.firstOf(kind);
    if (!this.problem.mayHold(unit, machine)) return Infinity;
    let cost = this.problem.rates[unit] * this.prices[kind];
    for (const [constraint, rows] of this.penalties) {
      constraint.visitRows(unit, machine, (row, amount) => (cost += amount * (rows.get(row) ?? 0)));
    }
    return cost;
  }

  private placesOf(constraint: GroupCap | undefined): Places {
    let places = this.places.get(constraint);
    if (!places) {
      const numbers = new Numbering<number>();
      const domains: number[] = [];
      const placeOf = this.prices.map((_, kind) => {
        const domain = constraint?.domainOf[this.firstOf(kind)] ?? 0;
        const place = numbers.of(domain);
        domains[place] = constraint?.isPrivate(domain) ? this.countOf(kind) : 1;
        return place;
      });
      this.places.set(constraint, (places = { placeOf, domains }));
    }
    return places;
  }

  private firstOf(kind: number): number {
    const { starts, items } = this.problem.machinesByKind;
    return items[starts[kind]];
  }

  private countOf(kind: number): number {
    const { starts } = this.problem.machinesByKind;
    return starts[kind + 1] - starts[kind];
  }
}

/** @throws RangeError if the prices are malformed. */
export async function machinePriceCut(
  problem: PlacementProblem,
  certificate: MachinePrices,
  pause: Pause,
): Promise<Cut> {
  const { prices, matched, penalties } = certificate;
  if (!isListOf(prices, isPrice) || prices.length !== problem.kinds) {
    throw new RangeError(`there must be a price of at least 0 for each of the ${problem.kinds} kinds of machine`);
  }
  if (!isListOf(matched, Number.isInteger) || !Array.isArray(penalties)) {
    throw new RangeError("the matched rules and the penalties must be lists");
  }
  const pricer = new Pricer(problem, prices);
  for (const penalty of penalties as (Penalty | null)[]) pricer.penalise(penalty);
  const classes = classesOf(problem.capacities, (machine) => prices[problem.kindOf[machine]]);

  let [paid, lost, work] = [0, 0, 0];
  for (const block of blocksOf(problem, matched)) {
    const least = pricer.leastOf(block);
    if (least === Infinity) return { total: Infinity, classes };
    const next = paid + (least - lost);
    [paid, lost] = [next, next - paid - (least - lost)];
    work += block.units.length * (penalties.length > 0 ? problem.kinds : 1);
    if (work < WORK_BETWEEN_PAUSES) continue;
    work = 0;
    await pause();
  }
  const error = (penalties.length + 64) * Number.EPSILON;
  return { total: paid * (1 - error) - pricer.refund * (1 + ROW_MARGIN + error), classes };
}
