import { PlacementProblem } from "@poi/bounds";
import { twoStepPlacement } from "@poi/placement";
import { solveEach } from "@poi/ptas";
import { drawRates } from "../instances.js";
import { duration, figure, percent, table } from "../markdown.js";
import { TIME_LIMIT_SECONDS } from "../trial.js";

const LAYERS = 16;
const MODELS = [
  { experts: 256, machines: 32, slots: 9 },
  { experts: 256, machines: 72, slots: 4 },
  { experts: 128, machines: 32, slots: 5 },
  { experts: 128, machines: 48, slots: 3 },
  { experts: 64, machines: 40, slots: 2 },
];

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

async function contest({ experts, machines, slots }: (typeof MODELS)[number], seed: number): Promise<string[]> {
  const layers = Array.from({ length: LAYERS }, (_, layer) => {
    const rates = drawRates({
      shape: "lognormal",
      jobs: experts,
      machines,
      meanLoad: 1e4,
      seed: seed * LAYERS + layer,
    });
    return { rates, machines, slots, copies: "fill", objective: "deterministic" } as const;
  });
  const problems = layers.map((layer) => new PlacementProblem(layer));
  const started = performance.now();
  const theirs = problems.map(twoStepPlacement);
  const between = performance.now();
  const ours = await solveEach(layers, { timeLimitSeconds: TIME_LIMIT_SECONDS });
  const ended = performance.now();

  const shares = problems.map((problem, layer) => problem.valueOf(ours[layer]) / problem.valueOf(theirs[layer]));
  return [
    `${experts} on ${machines} × ${slots}`,
    figure(mean(shares), 4),
    figure(Math.min(...shares), 4),
    percent(mean(ours.map(({ gap }) => gap))),
    `${ours.filter(({ status }) => status === "certified").length} of ${LAYERS}`,
    duration((ended - between) / 1000),
    duration((between - started) / 1000),
  ];
}

export async function experts(seed: number): Promise<string> {
  const rows: string[][] = [];
  for (const model of MODELS) rows.push(await contest(model, seed));
  const header = ["Experts on GPUs × slots", "Peak over the rule's", "Best layer", "Mean gap", "Certified", "Time"];
  return table([...header, "The rule's time"], rows);
}
