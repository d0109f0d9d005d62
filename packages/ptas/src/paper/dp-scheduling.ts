// DPScheduling (Lemma 15), which the paper leaves to its full version. It finds the best assignment of the rounded jobs
// exactly. Rounding and lifting each grow loads by at most 1+5δ, and by dilation the expected maximum by no more.
import { expectedMax } from "@poi/prob";
import type { Rounding } from "@poi/rounding";
import { checkStateCount, insertUndominated, JobSets, type State, type Step } from "./dp-states.js";
import type { Workspace } from "./workspace.js";

/** Sums past 2⁵³ grid steps are rounded, which must not rule out a load. */
const SLACK = 1e-12;
const LOADS_BETWEEN_PAUSES = 20_000;

/** The states with the same number of machines filled, by the jobs left. */
type Layer = Map<number, State[]>;

/** Fills the machines one by one, and returns the undominated ways to fill them all. */
async function fillMachines(workspace: Workspace, rounding: Rounding, sets: JobSets): Promise<State[]> {
  const { machines, clock } = workspace;
  const meanLoad = (sets.load(sets.all) / machines) * (1 + SLACK);
  // Observation 18: no machine of a best plan carries less than μ/2.
  const leastLoad = (1 - SLACK) / (2 * rounding.delta ** 2);
  let layer: Layer = new Map([[sets.all, [{ step: { left: sets.all }, loads: [] }]]]);
  let earlierStates = 0;
  let work = 0;

  for (let filled = 1; filled <= machines; filled++) {
    const next: Layer = new Map();
    let states = 0;
    for (const [left, sources] of layer) {
      await clock.pause();
      const loadLeft = sets.load(left);
      const fillings = filled === machines ? [{ set: left, load: loadLeft }] : sets.fillings(left, meanLoad);
      for (const { set, load } of fillings) {
        if (load < leastLoad || loadLeft - load < (machines - filled) * leastLoad) continue;
        const rivals = next.get(left - set) ?? [];
        next.set(left - set, rivals);
        for (const source of sources) {
          const position = source.loads.findLastIndex((other) => other >= load) + 1;
          const loads = source.loads.toSpliced(position, 0, load);
          states += insertUndominated(rivals, { step: { left: left - set, previous: source.step }, loads });
          checkStateCount(earlierStates + states, states * filled);
          work += filled * rivals.length;
          if (work < LOADS_BETWEEN_PAUSES) continue;
          work = 0;
          await clock.pause();
        }
      }
    }
    earlierStates += states;
    workspace.record({ states: earlierStates });
    layer = next;
  }
  return layer.get(0) ?? [];
}

function assignRoundedJobs(sets: JobSets, last: Step): Int32Array {
  let jobs = 0;
  const nextOfType = sets.types.map(({ count }) => (jobs += count) - count);
  const assignment = new Int32Array(jobs);
  for (let step = last, machine = 0; step.previous; step = step.previous, machine++) {
    for (const [type, count] of sets.counts(step.previous.left - step.left).entries()) {
      assignment.fill(machine, nextOfType[type], (nextOfType[type] += count));
    }
  }
  return assignment;
}

/** Finds a plan within 1+ε of the best. `delta` replaces the lemma's δ, whose other term, 2^(−10⁹/ε²), underflows. */
export async function dpScheduling(workspace: Workspace, epsilon: number, delta?: number): Promise<void> {
  const { bigJobs, machines, clock } = workspace;
  const rounding = workspace.round(delta ?? Math.min(epsilon, 0.1) / (1000 * machines));
  const sets = new JobSets(rounding.types);
  const finished = await fillMachines(workspace, rounding, sets);
  if (finished.length === 0) throw new Error("The dynamic program placed no plan");

  const allLoads = new Float64Array(machines + bigJobs.length);
  allLoads.set(bigJobs, machines);
  let best = { step: finished[0].step, value: Infinity };
  for (const { step, loads } of finished) {
    await clock.pause();
    loads.forEach((load, machine) => (allLoads[machine] = load * rounding.step));
    const value = expectedMax(allLoads);
    if (value < best.value) best = { step, value };
  }
  workspace.accept(rounding, assignRoundedJobs(sets, best.step));
}
