// Cases 2, 4 and 5 of Algorithm 1: the maximum concentrates, so a sum over the machines stands in for its mean.
import { poissonLogCdf, poissonLogSurvival, transitionPoint4 } from "@poi/prob";
import { falseInfeasibility, IlpScheduling } from "./ilp-scheduling.js";
import type { Workspace } from "./workspace.js";

/** A guess is only compared with 1/3, and solvers are slow to rank costs far below that. */
const NEGLIGIBLE_CHANCE = 1e-9;

/** Lines 13 and 14: the least t₂ for which some assignment has Σ P(Poi(load) > t₂) < 1/3. */
export async function scheduleCase2(workspace: Workspace, delta: number): Promise<void> {
  const { machines, meanLoad } = workspace;
  const rounding = workspace.round(delta);
  const ilp = new IlpScheduling(workspace, rounding);
  // A machine whose own tail is 1/3 is in no assignment that passes.
  const tail = (t: number, load: number): number => {
    const chance = Math.exp(poissonLogSurvival(t, load * rounding.step));
    return chance < 1 / 3 ? chance : Infinity;
  };
  const passes = async (t: number): Promise<boolean> => {
    const schedule = await ilp.solve((load) => {
      const chance = tail(t, load);
      return chance * machines < NEGLIGIBLE_CHANCE ? 0 : chance;
    });
    if (!schedule || schedule.cost >= 1 / 3) return false;
    ilp.accept(schedule);
    return true;
  };

  // Every t ≤ μ − 1 fails, since a Poisson median is above its mean less one. The paper's upper end can be too low
  // outside Case 2's range, so it grows until it passes.
  let failing = Math.floor(meanLoad) - 1;
  let passing = Math.min(Number.MAX_SAFE_INTEGER, Math.ceil(meanLoad * Math.max(1, 100 * Math.log(machines))));
  while (!(await passes(passing))) {
    if (passing > Number.MAX_SAFE_INTEGER) throw falseInfeasibility();
    [failing, passing] = [passing, 2 * passing];
  }
  while (passing - failing > 1) {
    const middle = failing + Math.floor((passing - failing) / 2);
    if (await passes(middle)) passing = middle;
    else failing = middle;
  }
  workspace.record({ transitionPoint: passing });
  ilp.accept(await ilp.minimise((load) => tail(passing, load)));
}

/** Maximises Π P(Poi(load) ≤ t). */
async function maximiseChanceOfAtMost(workspace: Workspace, delta: number, t: number): Promise<void> {
  const rounding = workspace.round(delta);
  const ilp = new IlpScheduling(workspace, rounding);
  ilp.accept(await ilp.minimise((load) => -poissonLogCdf(t, load * rounding.step)));
}

/** Lines 17 and 18. When the case is forced, the formula for t₄ can be negative or infinite. */
export function scheduleCase4(workspace: Workspace, delta: number): Promise<void> {
  const t4 = Math.min(2 ** 31, Math.max(1, transitionPoint4(workspace.machines, workspace.meanLoad)));
  workspace.record({ transitionPoint: t4 });
  return maximiseChanceOfAtMost(workspace, delta, t4 - 1);
}

/** Line 21. The cost −ln P(Poi(x) = 0) is x, the same in sum for every assignment; only the limit of 4μ acts. */
export function scheduleCase5(workspace: Workspace, delta: number): Promise<void> {
  return maximiseChanceOfAtMost(workspace, delta, 0);
}
