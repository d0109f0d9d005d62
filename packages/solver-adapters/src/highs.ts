import highsModule, { type Highs, type InitOptions } from "highs";
import { driven, hasIntegers, type NativeOptions } from "./driver.js";
import { createNative, run } from "./highs-native.js";
import { HighsSession } from "./highs-session.js";
import type { Backend, Model, Result } from "./model.js";

// The package's types describe its CommonJS build; its ES module exports the loader itself.
const instantiate = highsModule as unknown as (options: InitOptions) => Promise<Highs>;

/** On many more columns, the presolver runs for seconds without a look at the time limit. */
const MOST_COLUMNS_TO_PRESOLVE = 5000;

export interface HighsOptions {
  /** Where `highs.wasm` is served. With Vite: `import wasmUrl from "highs/runtime?url"`. Node needs none. */
  readonly wasmUrl?: string;
}

function solveOnce(highs: Highs, model: Model, { deadline, nodeLimit, start }: NativeOptions): Result {
  const isLp = !hasIntegers(model);
  const native = createNative(highs, model);
  try {
    if (model.columns.length > MOST_COLUMNS_TO_PRESOLVE) native.options.set("presolve", "off");
    if (!isLp) {
      native.options.set({ mip_rel_gap: 0, mip_abs_gap: 1e-9 });
      if (nodeLimit !== undefined) native.options.set("mip_max_nodes", Math.min(2 ** 31 - 1, Math.floor(nodeLimit)));
      if (start) native.setSolution({ colValue: Float64Array.from(start) });
    }
    return run(highs, native, deadline, isLp);
  } finally {
    native.dispose();
  }
}

/** Starts a new instance of HiGHS, compiled to WebAssembly. Its solves block the thread. */
export async function loadHighs({ wasmUrl }: HighsOptions = {}): Promise<Backend> {
  const highs = await instantiate(wasmUrl === undefined ? {} : { locateFile: () => wasmUrl });
  return {
    name: "highs",
    capabilities: { duals: true, addColumns: true, nodeLimit: true },
    solve: driven((model, options) => solveOnce(highs, model, options)),
    openLp: (model) => new HighsSession(highs, model),
  };
}
