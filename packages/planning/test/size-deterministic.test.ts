import { verify } from "@poi/bounds";
import { size } from "@poi/planning";
import fc from "fast-check";
import { expect, test } from "vitest";

const FIXED = { objective: "deterministic", risk: 0 } as const;

function fewestBins(sizes: number[], capacity: number, bins: number[] = []): number {
  if (sizes.length === 0) return bins.length;
  const [first, ...rest] = sizes;
  const choices = bins.flatMap((load, bin) => (load + first <= capacity ? [bins.with(bin, load + first)] : []));
  return Math.min(...[...choices, [...bins, first]].map((next) => fewestBins(rest, capacity, next)));
}

test("fixed sizes get the fewest machines, with a proof that verifies", async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(
    sizes,
    fc.integer({ min: 20, max: 40 }),
    fc.constantFrom(1, 10),
    async (whole, room, scale) => {
      const rates = whole.map((each) => each / scale);
      const plan = await size({ rates, capacity: room / scale, ...FIXED });
      expect(plan).toMatchObject({ machines: fewestBins(whole, room), minimal: true, overflowProbability: 0 });
      expect((await verify({ ...plan, rates })).status).toBe("verified");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("verify rejects a load past the capacity, and a machine too many", async () => {
  const rates = [3, 3, 2, 2, 2];
  const plan = { ...(await size({ rates, capacity: 5, ...FIXED })), rates };
  for (const [capacity, claim] of [
    [4.9, "risk"],
    [6, "minimal"],
  ]) {
    const { checks } = await verify({ ...plan, capacity });
    expect(checks).toContainEqual(expect.objectContaining({ claim, status: "false" }));
  }
});

test("a risk is refused", async () => {
  await expect(size({ rates: [1], capacity: 2, ...FIXED, risk: 0.1 })).rejects.toThrow(/must be 0/);
});
