import type { HistoryRecipe } from "../histories.js";
import { duration, figure, megabytes, ratio, table, whole } from "../markdown.js";
import { measure } from "../trial.js";

const WEEK = { jobs: 10_000, windows: 2016, machines: 100, swing: 0.7 };
const MOST_FOR_TENFOLD = 12;

export function history(seed: number): string {
  const recipes: Omit<HistoryRecipe, "seed">[] = [
    WEEK,
    { ...WEEK, jobs: 1000 },
    { ...WEEK, windows: 202 },
    { ...WEEK, jobs: 1000, swing: 0 },
  ];
  const results = recipes.map((recipe) => measure({ history: { ...recipe, seed } }));
  const rows = recipes.map(({ jobs, windows, swing }, at) => {
    const { seconds, peakBytes, value } = results[at];
    const growth = results[0].seconds / seconds;
    return [
      `${whole(jobs)} by ${whole(windows)}${swing > 0 ? "" : ", noise alone"}`,
      duration(seconds),
      megabytes(peakBytes),
      at > 0 && swing > 0 ? `${ratio(growth)}${growth <= MOST_FOR_TENFOLD ? "" : ", **not met**"}` : "",
      figure(value),
    ];
  });
  const growth = `First row's time over this (≤ ${ratio(MOST_FOR_TENFOLD)})`;
  return table(["Jobs by windows", "Time", "Memory", growth, "Later peak over LPT's"], rows);
}
