// The speed targets. Each is a ratio of two times taken in the same run, so that it says little about the machine.
import { ALL_SHAPES, type Recipe, type Shape } from "../instances.js";
import { duration, figure, ratio, table } from "../markdown.js";
import { measure } from "../trial.js";

export const TARGET_HEADER = ["Measure", "Time", "Against", "Result", "Target", "Met"];

export function timeRow(name: string, seconds: number, against: number, most: number, certified = true): string[] {
  const met = certified ? (seconds <= most * against ? "yes" : "**no**") : "**not certified**";
  return [name, duration(seconds), duration(against), ratio(seconds / against), `≤ ${ratio(most)}`, met];
}

const large = (shape: Shape, jobs: number, seed: number): Recipe => {
  return { shape, jobs, machines: jobs / 1000, meanLoad: 1e4, seed };
};

export function greedy(seed: number): string {
  const columns = ALL_SHAPES.map((shape) => {
    const [ours, ...lpts] = (["poi", "tuned LPT", "poi's own LPT"] as const).map((method) =>
      measure({ method, recipe: large(shape, 1e6, seed), repeats: 5, timeLimitSeconds: 3 }),
    );
    const least = (time: "seconds" | "firstSeconds"): number => Math.min(...lpts.map((lpt) => lpt[time]));
    const most = shape === "uniform" || shape === "lognormal" ? 0.5 : 1.5;
    const result = ours.seconds / least("seconds");
    const verdict = ours.certified ? (result <= most ? "" : ", **not met**") : ", **not certified**";
    return [ratio(result), `≤ ${ratio(most)}${verdict}`, ratio(ours.firstSeconds / least("firstSeconds"))];
  });
  const rows = ["`solve` over LPT", "Target", "First calls"].map((title, row) => [
    title,
    ...columns.map((column) => column[row]),
  ]);
  return table(["Shape", ...ALL_SHAPES], rows);
}

function tenfoldRows(shape: Shape, seed: number): string[][] {
  const [million, tenMillion] = [1e6, 1e7].map((jobs) =>
    measure({ method: "poi", recipe: large(shape, jobs, seed), repeats: 5 }),
  );
  const name = `\`solve\`, 10⁷ ${shape} jobs on 10⁴ machines`;
  const bytes = tenMillion.peakBytes / 1e7;
  return [
    timeRow(`${name}, against 10⁶ on 10³`, tenMillion.seconds, million.seconds, 12, tenMillion.certified),
    [`${name}: bytes a job, input included`, "", "", figure(bytes), "< 64", bytes < 64 ? "yes" : "**no**"],
  ];
}

function expectedMaxRow(): string[] {
  const [low, high] = [1e6, 1e12].map((expectedMaxAt) => measure({ expectedMaxAt, repeats: 51 }).seconds);
  return timeRow("`expectedMax` of 1,000 close, distinct loads: mean 10¹² against 10⁶", high, low, 2);
}

function readingRow(): string[] {
  const [few, many] = [1e5, 1e6].map((readRows) => measure({ readRows, repeats: 5 }).seconds);
  return timeRow("`readJobs` on a CSV: 10⁶ rows against 10⁵", many, few, 12);
}

export const scale = (seed: number): string =>
  table(TARGET_HEADER, [
    ...tenfoldRows("uniform", seed),
    ...tenfoldRows("lognormal", seed),
    expectedMaxRow(),
    readingRow(),
  ]);
