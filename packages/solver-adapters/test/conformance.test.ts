import { loadBackend } from "@poi/solver-adapters";
import { conformanceCases } from "@poi/solver-adapters/conformance";
import { describe, expect, test } from "vitest";

const UNDECLARED = { highs: [], glpk: ["nodeLimit", "addColumns"], jslp: ["duals", "addColumns"] };

for (const [name, undeclared] of Object.entries(UNDECLARED)) {
  const backend = await loadBackend(name);
  describe(name, () => {
    const excused = conformanceCases.filter(({ needs }) => needs && !backend.capabilities[needs]);
    test(`is excused only from: ${undeclared.join(", ") || "nothing"}`, () => {
      expect(excused.map(({ needs }) => needs)).toEqual(undeclared);
    });
    test.each(conformanceCases.filter((each) => !excused.includes(each)))("$name", async ({ run }) => {
      await expect(run(backend)).resolves.toBeUndefined();
    });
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
    "reads an extreme number as infeasibility": [/says that it failed/, () => ({ status: "infeasible" })],
    "returns a wrong point": [
      /equality/,
      (r) => ({ ...r, point: { ...r.point, values: r.point.values.map(() => 0) } }),
    ],
    "loses a tiny objective": [/tiny costs/, (r) => ({ ...r, point: { ...r.point, objective: 0 } })],
  };
  test.each(Object.entries(faults))("%s", async (_, [pattern, corrupt]) => {
    const faulty = { ...sound, solve: async (model, options) => corrupt(await sound.solve(model, options)) };
    const cases = conformanceCases.filter(({ name }) => pattern.test(name));
    expect(cases.length).toBeGreaterThan(1);
    for (const { run } of cases) await expect(run(faulty)).rejects.toThrow(/Expected|not feasible/);
  });
});
