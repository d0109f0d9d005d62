// Steps that start from an item that strains a rule: it moves, or trades places with one or two others.
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Random } from "../random.js";
import type { Step } from "../step.js";
import type { Neighbourhood } from "./neighbourhood.js";

/** How far along a machine's ring a partner may be. */
const REACH = 4;
/** One step in so many starts from any item, since room may have to be made elsewhere first. */
const STEPS_PER_DETOUR = 4;

export class Reliefs implements Neighbourhood {
  readonly mostChanges = 3;
  /** Items that strained a rule when last asked, or have moved since. */
  private readonly suspects: number[] = [];
  private readonly isSuspect: Uint8Array;
  private drawsToSurvey = 0;
  /** Since the last survey. */
  private hasChanged = false;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {
    this.isSuspect = new Uint8Array(layout.rates.length);
  }

  propose(step: Step): boolean {
    const { layout, random } = this;
    const { machineOf, held, slots } = layout;
    const item = random.below(STEPS_PER_DETOUR) === 0 ? random.below(machineOf.length) : this.drawStrained();
    if (item < 0) return false;
    const from = machineOf[item];
    const choices = layout.choicesOf(layout.unitOf[item]);
    const to = choices ? random.pick(choices) : random.below(layout.machines);
    if (to === from || from === NOWHERE) return false;
    step.move(item, to);
    const kind = random.below(8);
    if (held[to] === 0 || (kind < 2 && held[to] < slots[to])) return true;
    const partner = layout.rotate(to, 1 + random.below(REACH));
    step.move(partner, from);
    if (kind === 7 && held[to] > 1) step.move(layout.next[partner], from);
    if (kind === 6 && held[from] > 1) step.move(layout.next[item], to);
    return true;
  }

  record({ size, items }: Step): void {
    for (let at = 0; at < size; at++) this.suspect(items[at]);
    this.hasChanged = true;
  }

  private drawStrained(): number {
    const { suspects } = this;
    // An item can also come under strain by staying where others arrive.
    if (--this.drawsToSurvey < 0 || (suspects.length === 0 && this.hasChanged)) {
      for (let item = 0; item < this.isSuspect.length; item++) if (this.isStrained(item)) this.suspect(item);
      this.drawsToSurvey = 4 * this.isSuspect.length;
      this.hasChanged = false;
    }
    while (suspects.length > 0) {
      const at = this.random.below(suspects.length);
      if (this.isStrained(suspects[at])) return suspects[at];
      this.isSuspect[suspects[at]] = 0;
      suspects[at] = suspects[suspects.length - 1];
      suspects.pop();
    }
    return -1;
  }

  private suspect(item: number): void {
    if (!this.isSuspect[item]) this.suspects.push(item);
    this.isSuspect[item] = 1;
  }

  private isStrained(item: number): boolean {
    const { layout } = this;
    return layout.strainOfMove(layout.unitOf[item], layout.machineOf[item], NOWHERE) < 0;
  }
}
