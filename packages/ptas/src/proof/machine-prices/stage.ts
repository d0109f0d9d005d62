import type { Backend } from "@poi/solver-adapters";
import type { Ledger } from "../ledger.js";
import { everyUnit, summedUnits, type Items } from "./items.js";
import { PriceProgram } from "./program.js";

/** Each doubles with the round. */
const SUMMED_COLUMNS = 4000;
const EXACT_COLUMNS = 1500;
/** The summed program settles most problems, and its certificate is the shorter. */
const FIRST_EXACT_ROUND = 2;

/** Bound 4: first with the units summed, and later with each by itself. */
export class MachinePriceStage {
  private program?: PriceProgram;
  private isExact = false;
  /** The fractional placement's loads, by kind. */
  private loads?: Float64Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly backend: () => Promise<Backend>,
  ) {}

  async work(): Promise<void> {
    const { ledger } = this;
    const items = this.betterItems();
    if (items) {
      this.program = new PriceProgram(ledger.problem, items, await this.backend(), ledger.timer);
      const peak = await this.program.forPeak();
      this.loads = peak?.loads;
      if (peak) await ledger.offerPrices(peak.prices);
    }
    const { program, loads } = this;
    if (!program || !loads || !ledger.costOf || ledger.isDone()) return;
    // The costs follow the bound and the best plan, so they are worth pricing again now and then.
    if (!items && ledger.round % 2 === 0) return;
    const priced = await program.forCosts(ledger.costOf, loads, (ledger.tolerance * ledger.bound) / 8);
    if (priced) await ledger.offerPrices(priced.prices);
  }

  private betterItems(): Items | undefined {
    const { problem, round } = this.ledger;
    if (!this.program) return summedUnits(problem, SUMMED_COLUMNS * 2 ** round);
    if (this.isExact || round < FIRST_EXACT_ROUND) return undefined;
    const items = everyUnit(problem, EXACT_COLUMNS * 2 ** round);
    this.isExact = items !== undefined;
    return items;
  }
}
