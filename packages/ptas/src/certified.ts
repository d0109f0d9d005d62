// The default method after stage 1. Stages 2 to 4 take turns, and each round gives them twice the work of the last.
// Work is counted, never timed, so a run always takes the same path; the search alone is sure to end it.
import { Search } from "@poi/bounds";
import { IdenticalSearcher, Stopped } from "@poi/placement";
import type { RunOptions } from "./options.js";
import type { PriceStage } from "./prices/price-stage.js";
import type { Run } from "./run.js";

/** Loading a backend takes as long as the rounds before this one, which settle most inputs. */
const FIRST_ROUND_WITH_PRICES = 3;
/** The search seldom finishes on more machines, so it gets a smaller share there. */
const MACHINES_FOR_SEARCH = 16;
const SEARCH_STEPS = 2e5;

/** Works until the goal is met, and says what stopped it otherwise. */
export async function improve(run: Run, options: RunOptions): Promise<Stopped["status"] | "unproven"> {
  const { maxRounds = Infinity, backend = "highs" } = options;
  let leveller: IdenticalSearcher | undefined;
  let search: Search | undefined;
  let prices: PriceStage | undefined;

  const stages = {
    levelling: (effort: number): Promise<void> => (leveller ??= new IdenticalSearcher(run)).work(effort),
    search: (effort: number): Promise<void> => {
      const share = Math.min(1, (MACHINES_FOR_SEARCH / run.problem.peeling.machines) ** 2);
      if (effort * share * SEARCH_STEPS < 8 * run.problem.positiveJobs) return Promise.resolve();
      search ??= new Search(run.problem, run.goal.cutoff(run.value));
      return advance(run, search, effort * share);
    },
    prices: async (effort: number): Promise<void> => {
      const level = Math.log2(effort) + 1 - FIRST_ROUND_WITH_PRICES;
      if (level < 0 || !leveller) return;
      prices ??= new (await import("./prices/price-stage.js")).PriceStage(run, backend, leveller);
      await prices.work(level);
    },
  };

  try {
    for (let round = 0; round < maxRounds && !run.isDone(); round++) {
      for (const stage of ["levelling", "search", "prices"] as const) {
        await run.pause();
        run.stage = stage;
        await stages[stage](2 ** round);
        if (run.isDone()) break;
      }
    }
  } catch (error) {
    if (error instanceof Stopped) return error.status;
    throw error;
  }
  return "unproven";
}

async function advance(run: Run, search: Search, effort: number): Promise<void> {
  for (let left = effort; left > 0 && !run.isDone(); left--) {
    search.lowerCutoff(run.goal.cutoff(run.value));
    const step = search.advance(Math.min(left, 1) * SEARCH_STEPS);
    if (step.kind === "plan") {
      run.offer(step.assignment);
      search.lowerCutoff(step.value);
      left += 0.9;
    } else if (step.kind === "finished") {
      run.raise(run.problem.roundDown(search.cutoff), { kind: "search", cutoff: search.cutoff });
      run.isExhausted = true;
    }
    await run.pause();
  }
}
