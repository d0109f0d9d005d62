// Whether jobs under rules fit on so many machines. A yes is the plan of a solve. A no is a proof with the rules
// dropped, a conflict among them, or the solve's own certificate.
import { chanceOfOverflow, overflowBound, type PlacementCertificate } from "@poi/bounds";
import type { PlacementPlan, PlacementSpec, Rule } from "@poi/bounds";
import { fitCapacity, ImpossibleError, InputError, LIMITS, NoPlanError, PLACEMENT_LIMITS } from "@poi/ptas";
import { placementProblemOf, solve } from "@poi/ptas";
import type { Budget } from "../budget.js";
import type { Answer, Sizing } from "./fewest-machines.js";
import type { SizePlacementOptions } from "./options.js";
import { checkReachable } from "./reachable.js";

/** A solve aims at the expected maximum, so going on and on with it need not settle the risk. */
const POISSON = { rounds: 6, epsilon: 1e-5 };

export class RuledSizing implements Sizing<PlacementCertificate> {
  readonly totalRate: number;
  readonly least: number;
  readonly most: number;
  /** Why the last number of machines that was asked about did not do. */
  failure: Error;
  /** Jobs that are kept together count as one. */
  private readonly unitRates: Float64Array;

  /** @throws InputError if a rule needs a cluster, or as `checkReachable`. */
  constructor(
    private readonly options: SizePlacementOptions,
    private readonly budget: Budget,
  ) {
    refuseClusters(options);
    const { rates, units, totalRate } = placementProblemOf(this.specOn(1));
    checkReachable({ ...options, rates }, (unit) => units.unitOf.indexOf(unit));
    this.unitRates = rates;
    this.totalRate = totalRate;
    this.most = Math.max(1, Math.min(units.count, PLACEMENT_LIMITS.machines));
    this.least = Math.min(this.most, Math.max(1, ...options.rules.map(machinesToHold)));
    this.failure = this.pastLimit();
  }

  specOn(machines: number): PlacementSpec & Pick<SizePlacementOptions, "rules"> {
    const { rates, names, slots, rules, objective } = this.options;
    return { rates, names, machines, slots, rules, objective };
  }

  async ask(machines: number, rounds: number): Promise<Answer<PlacementCertificate>> {
    const { slots, capacity, risk, objective } = this.options;
    this.failure = this.pastLimit();
    const run = this.budget.run(rounds, 1 / 2);
    const freed = await fitCapacity({ rates: this.unitRates, machines, slots, capacity, risk, objective, ...run });
    if (freed.status === "impossible" && freed.certificate.kind !== "theorem") {
      return { status: "impossible", certificate: { kind: "identical", certificate: freed.certificate } };
    }
    try {
      return await this.askSolves(machines, rounds);
    } catch (error) {
      if (!(error instanceof ImpossibleError || error instanceof NoPlanError)) throw error;
      this.failure = error;
      const certificate = error instanceof ImpossibleError && error.certificate;
      return certificate ? { status: "impossible", certificate } : { status: "unknown" };
    }
  }

  /** Narrows ε until the plan fits, or the bound shows that none does. */
  private async askSolves(machines: number, rounds: number): Promise<Answer<PlacementCertificate>> {
    const { capacity, risk, objective = "poisson" } = this.options;
    const isFixed = objective === "deterministic";
    const most = isFixed ? rounds : Math.min(rounds, POISSON.rounds);
    for (let epsilon = 0.01, start: PlacementPlan | undefined; ;) {
      const plan: PlacementPlan = await solve({ ...this.specOn(machines), epsilon, start, ...this.budget.run(most) });
      if (chanceOfOverflow(objective, capacity, plan.loads) <= risk)
        return { status: "fits", assignment: plan.assignment };
      if (await this.rulesOut(plan)) return { status: "impossible", certificate: plan.certificate };
      [epsilon, start] = [Math.min(epsilon, plan.gap) / 8, plan];
      const least = isFixed ? LIMITS.leastEpsilon : POISSON.epsilon;
      if (rounds === 0 || plan.status !== "certified" || epsilon < least) return { status: "unknown" };
    }
  }

  private async rulesOut({ machines, objective, lowerBound, certificate }: PlacementPlan): Promise<boolean> {
    const { capacity, risk } = this.options;
    if (objective === "deterministic") return lowerBound > capacity;
    if (certificate.kind !== "cuts") return false;
    const problem = placementProblemOf(this.specOn(machines));
    return (await overflowBound(problem, certificate, capacity, () => Promise.resolve())) > risk;
  }

  private pastLimit(): InputError {
    return new InputError(`No plan was found on up to ${this.most} machines, the most that are tried under rules`);
  }
}

function refuseClusters(options: SizePlacementOptions & PlacementSpec): void {
  const option = (["cluster", "copies", "history"] as const).find((key) => options[key] !== undefined);
  if (option) throw new InputError(`size does not work with the option ${option}`);
  const rule = options.rules.find(
    (each) => each.kind === "only" || (each.kind === "limit" && typeof each.ceilings !== "number"),
  );
  if (rule) throw new InputError(`${rule.kind} "${rule.name}" needs a cluster, so it does not work with size`);
}

/** Fewer machines than this cannot keep the rule. */
function machinesToHold(rule: Rule): number {
  if (rule.kind === "limit") {
    return Math.floor(Float64Array.from(rule.sizes).reduce((sum, size) => sum + size, 0) / Number(rule.ceilings)) || 0;
  }
  const sizes = new Map<string, number>();
  for (const label of rule.kind === "apart" ? rule.labels : [])
    if (label) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  return [...sizes.values()].reduce((most, size) => Math.max(most, size), 0);
}
