// Runs one task off the page's thread. Each task loads only the packages that it needs.
import type { Controls, Reply, Request, Tasks } from "./messages.js";

type Runners = {
  [Name in keyof Tasks]: (input: Tasks[Name]["input"], controls: Controls) => Promise<Tasks[Name]["output"]>;
};

const RUNNERS: Runners = {
  read: async ({ file, options }) => (await import("./file-tasks.js")).read(file, options),
  write: async ({ outcome, format }) => (await import("./file-tasks.js")).write(outcome, format),
  solve: async ({ jobs, settings }, controls) => (await import("./plan-tasks.js")).solveJobs(jobs, settings, controls),
  verify: async (plan, { signal }) => (await import("./plan-tasks.js")).verifyPlan(plan, signal),
};

const stopper = new AbortController();
const reply = (message: Reply): void => postMessage(message);

async function run<Name extends keyof Tasks>({ name, input }: Request<Name>): Promise<void> {
  try {
    const output = await RUNNERS[name](input, {
      signal: stopper.signal,
      onProgress: (progress) => reply({ kind: "progress", progress }),
    });
    reply({ kind: "done", output });
  } catch (error) {
    reply({ kind: "failed", message: error instanceof Error ? error.message : String(error) });
  }
}

onmessage = ({ data }: MessageEvent<Request | "stop">) => {
  if (data === "stop") stopper.abort();
  else void run(data);
};
