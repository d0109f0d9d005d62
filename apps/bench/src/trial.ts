// Each trial runs in a process of its own, so that none inherits another's compiled code, garbage or peak memory.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { HistoryRecipe } from "./histories.js";
import type { Recipe } from "./instances.js";
import type { Method } from "./methods.js";

export const EPSILON = 0.001;
export const TIME_LIMIT_SECONDS = 10;

interface Balancing {
  readonly method: Method;
  readonly recipe: Recipe;
  readonly epsilon?: number;
  readonly timeLimitSeconds?: number;
}

export type Trial = (
  Balancing | { readonly expectedMaxAt: number } | { readonly readRows: number } | { readonly history: HistoryRecipe }
) & {
  /** How many times to run it again after the first. */
  readonly repeats?: number;
};

export interface Quality {
  readonly value: number;
  /** Only poi proves a bound. */
  readonly lowerBound?: number;
  readonly certified?: boolean;
  readonly breaksRules?: boolean;
}

export interface Measurement extends Quality {
  /** The first run, which pays for compiling and for loading what it needs. */
  readonly firstSeconds: number;
  /** The median of the repeats, or the first run if there are none. */
  readonly seconds: number;
  /** How far the input and the first run raised the process's resident memory. */
  readonly peakBytes: number;
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export function measure(trial: Trial): Measurement {
  const script = fileURLToPath(new URL("trial-process.js", import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [script, JSON.stringify(trial)], {
      encoding: "utf8",
      timeout: 120_000,
      killSignal: "SIGKILL",
    }),
  ) as Measurement;
}
