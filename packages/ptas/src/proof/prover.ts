// The proving side of a run with a cluster or rules. It finds certificates, and only `@poi/bounds` values them.
// Its stages take turns, cheapest first. Work is counted, never timed, so a run always takes the same path.
import { placementBound, PlacementSearch } from "@poi/bounds";
import type { Placement, PlacementCertificate, PlacementProblem } from "@poi/bounds";
import type { Clock } from "@poi/placement";
import type { Backend, BackendName } from "@poi/solver-adapters";
import { countedConflict } from "./conflict/count.js";
import type { Effort } from "./conflict/explain.js";
import type { JobPriceStage } from "./job-prices/stage.js";
import { firstJobPriceRound } from "./job-prices/schedule.js";
import { largestCopyCertificate } from "./largest-copy.js";
import { Ledger } from "./ledger.js";
import type { MachinePriceStage } from "./machine-prices/stage.js";
import { WithoutRulesStage } from "./without-rules.js";

/** The best plan so far. It keeps every rule. */
export interface Incumbent {
  readonly placement: Placement;
  readonly loads: Float64Array;
  readonly value: number;
}

export interface Turn {
  /** From 0. Each round may work about twice as long as the last. */
  readonly round: number;
  /** The turn ends once `best` is proved within 1+ε. */
  readonly epsilon: number;
  readonly best?: Incumbent;
  /** With no plan yet, the attempt that broke the least. A conflict is looked for near its breaks. */
  readonly closest?: Placement;
}

const SEARCH_STEPS = 1e4;
/** The search seldom finishes on more units, so it gets a smaller share there. */
const UNITS_FOR_SEARCH = 24;
/** On so few, the search usually finishes before a backend could load. */
const FEW_UNITS = 12;
const FIRST_ROUND_WITH_BACKEND_FOR_FEW = 4;
/** The method for identical machines is run afresh each time, so only in every other round from this one. */
const FIRST_ROUND_WITHOUT_RULES = 3;
const CONFLICT_COLUMNS = 4000;

export class PlacementProver {
  private readonly ledger: Ledger;
  private readonly withoutRules?: WithoutRulesStage;
  private machinePrices?: MachinePriceStage;
  private jobPrices?: JobPriceStage;
  private firstJobPriceRound?: number;
  private search?: PlacementSearch;
  private loaded?: Promise<Backend>;
  private hasCounted = false;
  /** A plan of this turn that is better than the turn's `best`. */
  private found?: Placement;

  constructor(
    private readonly problem: PlacementProblem,
    private readonly clock: Clock,
    private readonly choice: BackendName | Backend = "highs",
  ) {
    this.ledger = new Ledger(problem, clock);
    const { capacities, mostCopies, history } = problem;
    if (mostCopies <= 0 && !history && capacities.every((capacity) => capacity === capacities[0])) {
      this.withoutRules = new WithoutRulesStage(this.ledger, clock, choice);
    }
  }

  get bound(): number {
    return this.ledger.bound;
  }

  get certificate(): PlacementCertificate {
    return this.ledger.certificate;
  }

  /** The bounds and conflicts that counting finds. The clock does not stop it. @throws ImpossibleError */
  async open(): Promise<void> {
    const { problem, ledger, clock: timer } = this;
    const conflict = await countedConflict(problem);
    if (conflict) throw await (await import("./conflict/explain.js")).explain(problem, conflict, { timer });
    const certificate = { kind: problem.history ? "windows" : "even-split" } as const;
    ledger.raise(await placementBound(problem, certificate), certificate);
    const copies = problem.mostCopies > 0 && largestCopyCertificate(problem, ledger.bound);
    if (copies) ledger.raise(await placementBound(problem, copies), copies);
  }

  /** Raises the bound. Returns a plan that keeps every rule, if it met one better than `best`. @throws ImpossibleError */
  async work({ round, epsilon, best, closest }: Turn): Promise<Placement | undefined> {
    const { ledger } = this;
    Object.assign(ledger, { round, epsilon, value: best?.value ?? Infinity });
    this.found = undefined;
    const stages = best
      ? [
          () => this.count(),
          () => this.priceMachines(),
          () => this.splitCases(),
          () => this.dropRules(),
          () => this.advanceSearch(),
          () => this.priceJobs(best),
        ]
      : [() => this.advanceSearch(), () => this.seekConflict(closest)];
    for (const stage of stages) {
      if (ledger.isDone() || (!best && ledger.value < Infinity)) break;
      await this.clock.pause();
      await stage();
    }
    return this.found;
  }

  private get mayLoadBackend(): boolean {
    return this.problem.units.count > FEW_UNITS || this.ledger.round >= FIRST_ROUND_WITH_BACKEND_FOR_FEW;
  }

  private readonly backend = (): Promise<Backend> =>
    (this.loaded ??= import("@poi/solver-adapters").then(({ loadBackend }) => loadBackend(this.choice)));

  private take(placement: Placement | undefined): void {
    if (!placement || this.problem.breaksOf(placement, 1).length > 0) return;
    const value = this.problem.valueOf(placement);
    if (value < this.ledger.value) [this.found, this.ledger.value] = [placement, value];
  }

  /** Bounds 1 and 2, with the levels coupled. */
  private async count(): Promise<void> {
    const { ledger, hasCounted } = this;
    this.hasCounted = true;
    if (!hasCounted) this.take(await this.withoutRules?.work(0));
    if (!ledger.isDone()) await ledger.offerPigeonhole();
    if (!hasCounted && !ledger.isDone() && ledger.costOf) await ledger.offerPigeonhole();
  }

  /** With one kind of machine there is nothing for the prices to tell apart. */
  private async priceMachines(): Promise<void> {
    const { constraints, kinds } = this.problem;
    if (constraints.length === 0 || kinds === 1 || !this.mayLoadBackend) return;
    this.machinePrices ??= new (await import("./machine-prices/stage.js")).MachinePriceStage(this.ledger, this.backend);
    await this.machinePrices.work();
  }

  private async priceJobs(best: Incumbent): Promise<void> {
    const level = this.ledger.round - (this.firstJobPriceRound ??= firstJobPriceRound(this.problem));
    if (level < 0 || !this.mayLoadBackend) return;
    this.jobPrices ??= new (await import("./job-prices/stage.js")).JobPriceStage(this.ledger, this.backend);
    await this.jobPrices.work(level, best);
  }

  /** Not in the first round, whose plan is often what falls short. */
  private async splitCases(): Promise<void> {
    if (this.ledger.round > 0) await this.ledger.offerCases();
  }

  private async dropRules(): Promise<void> {
    const since = this.ledger.round - FIRST_ROUND_WITHOUT_RULES;
    if (since >= 0 && since % 2 === 0) this.take(await this.withoutRules?.work(this.ledger.round + 1));
  }

  private async advanceSearch(): Promise<void> {
    const { problem, ledger } = this;
    const items = problem.units.count + Math.max(0, problem.mostCopies);
    const steps = SEARCH_STEPS * 2 ** ledger.round * Math.min(1, UNITS_FOR_SEARCH / items);
    if (steps < items * problem.machines || !PlacementSearch.canTake(problem)) return;
    const search = (this.search ??= new PlacementSearch(problem, ledger.cutoff));
    for (let left = steps; left > 0 && !ledger.isDone(); left -= SEARCH_STEPS / 10) {
      search.lowerCutoff(ledger.cutoff);
      const step = search.advance(Math.min(left, SEARCH_STEPS / 10));
      if (step.kind === "plan") this.take(step.placement);
      if (step.kind === "finished") {
        const certificate = { kind: "search", cutoff: Math.min(search.cutoff, Number.MAX_VALUE) } as const;
        if (search.bound === Infinity) {
          const { explain } = await import("./conflict/explain.js");
          throw await explain(problem, { certificate }, { timer: this.clock, steps: SEARCH_STEPS * 2 ** ledger.round });
        }
        ledger.raise(search.bound, certificate);
        return;
      }
      await this.clock.pause();
    }
  }

  /** First among the jobs near the closest attempt's breaks, by search; then among all, by prices. */
  private async seekConflict(closest: Placement | undefined): Promise<void> {
    const { problem, clock: timer, ledger } = this;
    const { explain, findConflict, findNear } = await import("./conflict/explain.js");
    const searching: Effort = { timer, steps: SEARCH_STEPS * 2 ** ledger.round };
    const near = closest && (await findNear(problem, closest, searching));
    if (near) throw await explain(problem, near, searching);
    if (!this.mayLoadBackend || ledger.round === 0) return;
    const pricing = { timer, prices: { backend: await this.backend(), columns: CONFLICT_COLUMNS * 2 ** ledger.round } };
    const conflict = await findConflict(problem, pricing);
    if (conflict) throw await explain(problem, conflict, pricing);
  }
}
