import { loadBackend } from "@poi/solver-adapters";
import { conformanceCases } from "@poi/solver-adapters/conformance";
import { describe, expect, test } from "vitest";

for (const name of ["highs", "glpk", "jslp"] as const) {
  const backend = await loadBackend(name);
  describe(name, () => {
    for (const { name: claim, needs, run } of conformanceCases) {
      test.skipIf(needs && !backend.capabilities[needs])(claim, async () => {
        await expect(run(backend)).resolves.toBeUndefined();
      });
    }
  });
}

describe("the suite catches a backend that", async () => {
  const sound = await loadBackend("jslp");
  const faults = {
    "reads a limit as infeasibility": [
      /stops at a limit/,
      (r) => (r.status === "stopped" ? { status: "infeasible" } : r),
    ],
    "reads unboundedness as infeasibility": [
      /unbounded/,
      (r) => (r.status === "failed" ? { status: "infeasible" } : r),
    ],
    "returns a wrong point": [
      /equality/,
      (r) => ({ ...r, point: { ...r.point, values: r.point.values.map(() => 0) } }),
    ],
    "loses a tiny objective": [/tiny/, (r) => ({ ...r, point: { ...r.point, objective: 0 } })],
  };
  test.each(Object.entries(faults))("%s", async (_, [pattern, corrupt]) => {
    const faulty = { ...sound, solve: async (model, options) => corrupt(await sound.solve(model, options)) };
    const cases = conformanceCases.filter(({ name }) => pattern.test(name));
    expect(cases.length).toBeGreaterThan(1);
    for (const { run } of cases) await expect(run(faulty)).rejects.toThrow(/Expected|not feasible/);
  });
});
