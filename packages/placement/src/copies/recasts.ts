// Steps that change the numbers of copies: one job gives up a copy, another gains one, or both. All their other copies
// change size. Item i stays a copy of unit i, so only the items after those are ever recast.
import type { PlacementProblem } from "@poi/bounds";
import { descendingOrder } from "../descending-order.js";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Neighbourhood } from "../neighbourhoods/neighbourhood.js";
import type { Random } from "../random.js";
import type { Step } from "../step.js";
import { CopyGuard } from "./copy-guard.js";

export class Recasts implements Neighbourhood {
  readonly mostChanges: number;
  private readonly guard: CopyGuard;
  private readonly hasLimits: boolean;
  private readonly largestFirst: Int32Array;
  /** The items of one unit, and first their machines. */
  private readonly found: Int32Array;

  /** The layout must be one of the problem's, and that must allow copies. */
  constructor(
    private readonly layout: Layout,
    private readonly problem: PlacementProblem,
    private readonly random: Random,
  ) {
    [this.guard] = layout.guards.filter((guard) => guard instanceof CopyGuard);
    this.hasLimits = !problem.fillsSlots && problem.rules.some(({ kind }) => kind === "limit");
    this.mostChanges = problem.mostCopies + 3;
    this.largestFirst = descendingOrder(problem.rates).order;
    this.found = new Int32Array(problem.mostCopies + 1);
  }

  propose(step: Step): boolean {
    const { layout, guard, problem, random } = this;
    const { machineOf, unitOf, held, slots } = layout;
    const extra = problem.rates.length + random.below(problem.mostCopies);
    const donor = machineOf[extra] === NOWHERE ? -1 : unitOf[extra];
    const vacated = donor < 0 ? NOWHERE : this.withdraw(step, extra);
    if (donor >= 0 && !problem.fillsSlots && random.below(8) === 0) {
      step.move(extra, NOWHERE);
      return true;
    }

    const receiver = this.drawReceiver();
    const choices = layout.choicesOf(receiver);
    const staysPut = vacated !== NOWHERE && random.below(4) > 0;
    const to = staysPut ? vacated : choices ? random.pick(choices) : random.below(layout.machines);
    const isIdle = problem.rates[receiver] === 0 && !problem.fillsSlots;
    if (receiver === donor || isIdle || guard.has(receiver, to)) return false;
    const isFull = to !== vacated && held[to] >= slots[to];
    // A machine with a free slot may still be at a ceiling.
    if (isFull || (this.hasLimits && random.below(2) === 0)) {
      if (held[to] === 0) return false;
      const displaced = layout.rotate(to, 1);
      const refuge = vacated === NOWHERE || vacated === to ? random.below(layout.machines) : vacated;
      if (unitOf[displaced] === donor || refuge === to) return false;
      step.move(displaced, refuge);
    }
    const copies = this.findItems(receiver);
    const share = problem.rates[receiver] / (copies + 1);
    for (let at = 0; at < copies; at++) step.recast(this.found[at], machineOf[this.found[at]], receiver, share);
    step.recast(extra, to, receiver, share);
    return true;
  }

  /** Frees the extra item, and spreads its unit over one machine fewer. Returns the machine that it leaves. */
  private withdraw(step: Step, extra: number): number {
    const { machineOf, unitOf } = this.layout;
    const unit = unitOf[extra];
    const copies = this.findItems(unit);
    const leaver = this.found[this.random.below(copies)];
    const share = this.problem.rates[unit] / (copies - 1);
    for (let at = 0; at < copies; at++) {
      const item = this.found[at];
      if (item !== extra) step.recast(item, machineOf[item === leaver ? extra : item], unit, share);
    }
    return machineOf[leaver];
  }

  /** Large jobs need copies, and copies of small ones fill the slots beside large ones. */
  private drawReceiver(): number {
    const { random, largestFirst } = this;
    const kind = random.below(4);
    if (kind < 2) return this.layout.unitOf[random.below(this.layout.unitOf.length)];
    const rank = Math.floor(largestFirst.length ** random.next() + random.next() - 1);
    return largestFirst[kind === 2 ? rank : largestFirst.length - 1 - rank];
  }

  /** Fills `found`, and returns how many it holds. */
  private findItems(unit: number): number {
    const { found } = this;
    const { head, next, unitOf } = this.layout;
    const copies = this.guard.counts[unit];
    found[0] = unit;
    if (copies === 1) return copies;
    this.guard.listMachines(unit, found);
    found.subarray(0, copies).sort();
    // Until a layout is repaired, a machine can hold several.
    for (let at = 0, machine = NOWHERE, item = -1; at < copies; at++) {
      item = found[at] === machine ? next[item] : head[(machine = found[at])];
      while (unitOf[item] !== unit) item = next[item];
      found[at] = item;
    }
    return copies;
  }
}
