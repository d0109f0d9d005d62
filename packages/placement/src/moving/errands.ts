// The steps of annealing within a budget of moves: a move or a swap, with any excess paid for by sending others home.
import type { Gauge } from "../costs/gauge.js";
import { Recasts } from "../copies/recasts.js";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Neighbourhood } from "../neighbourhoods/neighbourhood.js";
import { Reliefs } from "../neighbourhoods/reliefs.js";
import type { Random } from "../random.js";
import type { Step } from "../step.js";
import type { Homes } from "./homes.js";
import type { Site } from "./site.js";

/** The most items that are sent home to pay for one step. */
const RETURNS = 3;
/** How far along a machine's ring an item is looked for. */
const REACH = { any: 8, stranger: 64 };
/** Picks one of a unit's homes. */
const HOME_TURNS = 12;

export class Errands implements Neighbourhood {
  readonly mostChanges: number;
  /** The items that would pay less elsewhere. */
  readonly away: number[] = [];
  private readonly awayAt: Int32Array;
  /** The units with no home, which pay the same anywhere. */
  private readonly free: number[] = [];
  /** Lowest first, as of the last `rank`. */
  private readonly byHeight: number[];
  private readonly reliefs: Reliefs;
  private readonly recasts?: Recasts;
  private readonly layout: Layout;
  private readonly random: Random;
  private readonly tolls: Homes;
  private tollLeft: number;
  private movesLeft: number;

  constructor(
    private readonly site: Site,
    mostToll: number,
  ) {
    const { layout, random, tolls, moves, problem, task } = site;
    [this.layout, this.random, this.tolls] = [layout, random, tolls];
    this.reliefs = new Reliefs(layout, random);
    if (problem.mostCopies > 0) this.recasts = new Recasts(layout, problem, random);
    this.mostChanges = (this.recasts ?? this.reliefs).mostChanges + 2 * RETURNS;
    this.tollLeft = mostToll - tolls.totalOf(layout);
    this.movesLeft = task.maxMoves - moves.totalOf(layout);
    this.byHeight = Array.from(layout.loads.keys());
    this.awayAt = new Int32Array(layout.rates.length).fill(-1);
    layout.machineOf.forEach((machine, item) => this.note(item, layout.unitOf[item], machine));
    for (let unit = 0; unit < problem.units.count; unit++) if (tolls.homeOf(unit) === NOWHERE) this.free.push(unit);
  }

  get isWithinBudget(): boolean {
    return this.tollLeft >= 0 && this.movesLeft >= 0;
  }

  rank(gauge: Gauge): void {
    const heights = this.layout.loads.map((load, machine) => gauge.heightOf(machine, load));
    this.byHeight.sort((a, b) => heights[a] - heights[b]);
  }

  propose(step: Step): boolean {
    const { random, away } = this;
    if (!this.draw(step)) return false;
    for (let returns = 0; !this.affords(step); returns++) {
      if (returns === RETURNS || away.length === 0) return false;
      this.sendHome(step, random.pick(away));
    }
    return true;
  }

  record(step: Step): void {
    this.tollLeft -= this.tolls.riseOf(step, this.layout);
    this.movesLeft -= this.site.moves.riseOf(step, this.layout);
    for (let at = 0; at < step.size; at++) this.note(step.items[at], step.units[at], step.tos[at]);
    this.reliefs.record(step);
  }

  /** If its home is full, the stranger there of nearest rate takes the item's place. Under rules it also may. */
  sendHome(step: Step, item: number): void {
    const { layout, tolls, random } = this;
    const { unitOf, machineOf, rates, held, slots } = layout;
    if (step.has(item)) return;
    const home = tolls.homeOf(unitOf[item], random.below(HOME_TURNS));
    let arrivals = 0;
    for (let at = 0; at < step.size; at++) arrivals += +(step.tos[at] === home) - +(machineOf[step.items[at]] === home);
    if (held[home] + arrivals >= slots[home] || (layout.guards.length > 0 && random.below(4) === 0)) {
      let [stranger, nearest] = [-1, Infinity];
      for (let left = Math.min(held[home], REACH.stranger); left > 0; left--) {
        const other = layout.rotate(home, 1);
        const distance = Math.abs(rates[other] - rates[item]);
        const isStranger = this.awayAt[other] >= 0 || tolls.homeOf(unitOf[other]) === NOWHERE;
        if (isStranger && distance < nearest && !step.has(other)) [stranger, nearest] = [other, distance];
      }
      if (stranger >= 0) step.move(stranger, machineOf[item]);
    }
    step.move(item, home);
  }

  private draw(step: Step): boolean {
    const { random, recasts } = this;
    if (this.layout.strain > 0 && random.below(2) === 0) return this.reliefs.propose(step);
    return recasts && random.below(4) === 0 ? recasts.propose(step) : this.trade(step);
  }

  private affords(step: Step): boolean {
    const { layout, tolls } = this;
    const { moves } = this.site;
    const rise = tolls.riseOf(step, layout);
    return rise <= this.tollLeft && (moves === tolls ? rise : moves.riseOf(step, layout)) <= this.movesLeft;
  }

  private trade(step: Step): boolean {
    const { layout, random } = this;
    const { machineOf, unitOf, held, slots } = layout;
    const item = this.pickItem();
    if (item < 0) return false;
    const from = machineOf[item];
    const goesHome = this.awayAt[item] >= 0 && random.next() < 0.4;
    const to = goesHome ? this.tolls.homeOf(unitOf[item], random.below(HOME_TURNS)) : this.pickMachine(item);
    if (to === from) return false;
    step.move(item, to);
    if (held[to] > 0 && (held[to] >= slots[to] || random.below(2) === 0)) step.move(this.pickOn(to), from);
    return true;
  }

  /** Half the time uniform, and half the time as likely in each octave, which favours the extreme machines. */
  private pickRank(): number {
    const { random } = this;
    const { machines } = this.layout;
    return random.below(2) === 0 ? random.below(machines) : Math.floor((machines + 1) ** random.next()) - 1;
  }

  private pickMachine(item: number): number {
    const choices = this.layout.choicesOf(this.layout.unitOf[item]);
    return choices ? this.random.pick(choices) : this.byHeight[this.pickRank()];
  }

  private pickItem(): number {
    const { free, away, byHeight, random } = this;
    const loose = away.length + free.length;
    if (loose > 0 && random.below(2) === 0) {
      const index = random.below(loose);
      return index < free.length ? free[index] : away[index - free.length];
    }
    const machine = byHeight[byHeight.length - 1 - this.pickRank()];
    return this.layout.held[machine] === 0 ? -1 : this.pickOn(machine);
  }

  private pickOn(machine: number): number {
    return this.layout.rotate(machine, this.random.below(Math.min(this.layout.held[machine], REACH.any)));
  }

  private note(item: number, unit: number, machine: number): void {
    const { away, awayAt } = this;
    if (this.tolls.isAway(unit, machine) === awayAt[item] >= 0) return;
    if (awayAt[item] < 0) {
      awayAt[item] = away.push(item) - 1;
      return;
    }
    const last = away.pop() ?? item;
    if (last !== item) away[(awayAt[last] = awayAt[item])] = last;
    awayAt[item] = -1;
  }
}
