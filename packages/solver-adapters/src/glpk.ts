import type { GLPK, LP } from "glpk.js/node";
import { build, columnName, type Side } from "./builder.js";
import { driven, hasIntegers, OUT_OF_TIME, secondsUntil, UNBOUNDED } from "./driver.js";
import type { Backend, Model, Point, Result } from "./model.js";

/** GLPK counts milliseconds in 32 bits. */
const LONGEST_SECONDS = 2e6;

function translate(glpk: GLPK, model: Model): { lp: LP; sides: Side[] } {
  const { builder, sides } = build(model);
  const lp = builder.toGLPKFormat();
  // lp-model writes an equality as 0..0, and a fixed column as a range, which GLPK refuses.
  sides.forEach(({ comparison, value }, k) => {
    if (comparison === "=") lp.subjectTo[k].bnds = { type: glpk.GLP_FX, lb: value, ub: value };
  });
  for (const bound of lp.bounds ?? []) {
    if (bound.type === glpk.GLP_DB && bound.lb === bound.ub) bound.type = glpk.GLP_FX;
  }
  return { lp, sides };
}

function solveOnce(glpk: GLPK, model: Model, deadline: number): Result {
  const { lp, sides } = translate(glpk, model);
  const isLp = !hasIntegers(model);
  const seconds = Math.min(LONGEST_SECONDS, secondsUntil(deadline));
  if (seconds === 0) return OUT_OF_TIME;
  // With its presolver GLPK cannot tell an infeasible LP from an unbounded one; without, it cannot start a MIP.
  const { result } = glpk.solve(lp, { msglev: glpk.GLP_MSG_OFF, presol: !isLp, tmlim: seconds + 0.005 });
  const point: Point = {
    values: Float64Array.from(model.columns, (_, j) => result.vars[columnName(j)]),
    objective: result.z,
  };

  if (result.status === glpk.GLP_OPT) {
    if (!isLp) return { status: "optimal", point };
    const duals = new Float64Array(model.rows.length);
    sides.forEach(({ row }, k) => (duals[row] += result.dual?.[lp.subjectTo[k].name] ?? 0));
    return { status: "optimal", point: { ...point, duals } };
  }
  if (result.status === glpk.GLP_NOFEAS) return { status: "infeasible" };
  if (result.status === glpk.GLP_UNBND) return UNBOUNDED;
  // glpk.js drops the return code, so only the clock shows that the limit ended the run.
  if (secondsUntil(deadline) === 0) {
    return result.status === glpk.GLP_FEAS ? { status: "stopped", limit: "time", incumbent: point } : OUT_OF_TIME;
  }
  return { status: "failed", detail: `GLPK ended with status ${result.status}; the model may be unbounded` };
}

async function importGlpk(): Promise<{ default: () => Promise<GLPK> }> {
  // Bundlers do not follow a name held in a variable, which keeps this GPL-3.0 package out of every bundle.
  const specifier = "glpk.js/node";
  try {
    return (await import(/* @vite-ignore */ specifier)) as { default: () => Promise<GLPK> };
  } catch (cause) {
    const hint = "It runs on Node only. Install it beside this package with: npm install glpk.js@5";
    throw new Error(`The glpk backend needs the optional package glpk.js (GPL-3.0). ${hint}`, { cause });
  }
}

/** Starts a new instance of GLPK, from the optional peer `glpk.js`. Its solves block the thread. */
export async function loadGlpk(): Promise<Backend> {
  const glpk = await (await importGlpk()).default();
  return {
    name: "glpk",
    capabilities: { duals: true, addColumns: false, nodeLimit: false },
    solve: driven((model, { deadline }) => solveOnce(glpk, model, deadline)),
  };
}
