// Runs one task off the page's thread. Each task loads only the packages that it needs.
import type { Controls, Reply, Request, Tasks } from "../messages.js";
import { faultOf } from "./files.js";

type Runners = {
  [Name in keyof Tasks]: (input: Tasks[Name]["input"], controls: Controls) => Promise<Tasks[Name]["output"]>;
};

const RUNNERS: Runners = {
  read: async (input) => (await import("./read.js")).read(input, input.contents),
  write: async ({ outcome, format }) => (await import("./write.js")).write(outcome, format),
  solve: async (input, controls) => (await import("./plan.js")).solveFiles(input, controls),
  verify: async (input, { signal }) => (await import("./plan.js")).verifyFiles(input, signal),
};

const stopper = new AbortController();
const reply = (message: Reply): void => postMessage(message);

async function run<Name extends keyof Tasks>({ name, input }: Request<Name>): Promise<void> {
  try {
    const output = await RUNNERS[name](input, {
      signal: stopper.signal,
      onProgress: (progress, group) => reply({ kind: "progress", progress, group }),
    });
    reply({ kind: "done", output });
  } catch (error) {
    reply({ kind: "failed", fault: faultOf(error) });
  }
}

onmessage = ({ data }: MessageEvent<Request | "stop">) => {
  if (data === "stop") stopper.abort();
  else void run(data);
};
