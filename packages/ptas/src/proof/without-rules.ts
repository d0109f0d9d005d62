// Machines of one capacity are identical once the rules are dropped, and every bound for those holds.
import { Problem, type Placement } from "@poi/bounds";
import { descendingOrder, inInputOrder, lptOfSorted, withIdleJobs, type Clock } from "@poi/placement";
import { improve } from "../certified.js";
import type { RunOptions } from "../options.js";
import { Run, type Goal } from "../run.js";
import type { Ledger } from "./ledger.js";

export class WithoutRulesStage {
  /** With the rules dropped, no plan is better than this one, nor any bound higher. */
  private reached = Infinity;

  constructor(
    private readonly ledger: Ledger,
    private readonly clock: Clock,
    private readonly backend: RunOptions["backend"],
  ) {}

  /** Runs the method for identical machines. Returns its plan, which may break the rules. */
  async work(maxRounds: number): Promise<Placement | undefined> {
    const { ledger } = this;
    const { rates, machines, capacities, cluster, objective, units } = ledger.problem;
    if (this.reached <= ledger.cutoff) return undefined;
    const most = cluster.reduce((slots, each) => Math.max(slots, each.slots ?? Infinity), 1);
    const { sorted, order } = descendingOrder(rates);
    const measure = objective === "poisson" ? objective : "deterministic";
    const problem = new Problem({ rates: sorted, machines, slots: most, measure });

    const needed = ledger.cutoff * capacities[0];
    const goal: Goal = {
      isMet: (value, bound) => value <= needed || bound >= needed,
      neededBound: () => needed,
      neededValue: () => needed,
      cutoff: () => needed * (1 + 1e-11),
    };
    const run = new Run(problem, most, goal, this.clock, lptOfSorted(problem.descending, machines, most));
    for (const kind of ["water-filling", "pigeonhole"] as const) {
      if (!ledger.isDone()) await ledger.offer({ kind: "identical", certificate: { kind } });
    }
    if (ledger.isDone()) return undefined;
    await run.proveByCounting();
    await improve(run, { maxRounds, backend: this.backend });
    this.reached = run.value / capacities[0];
    const { certificate } = run;
    if (run.bound > ledger.bound * capacities[0] * (1 + 1e-9) && certificate.kind !== "theorem") {
      await ledger.offer({ kind: "identical", certificate });
    }
    return { assignment: units.ofJobs(inInputOrder(withIdleJobs(run.assignment, sorted.length, machines), order)) };
  }
}
