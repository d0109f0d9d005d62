import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { readPlan, writePlan } from "@poi/io";
import { format } from "prettier";
import { expect, test } from "vitest";
import * as z from "zod";
import { planSchema, version2Schema } from "../src/plans/plan-schema.js";
import { collect, planOf } from "./helpers.js";

test.each([
  ["plan.schema.json", planSchema],
  ["plan-2.schema.json", version2Schema],
])("the shipped %s is the one that the reader applies (update it with `vitest -u`)", async (name, source) => {
  const schema = JSON.stringify(z.toJSONSchema(source, { io: "input" }));
  await expect(await format(schema, { parser: "json", printWidth: 120 })).toMatchFileSnapshot(`../${name}`);
});

test("every part of a price certificate is read back", async () => {
  const choice = { weights: [1], slope: 0.5 };
  const certificate = {
    kind: "prices",
    step: 1,
    sizes: [1],
    cuts: [[2]],
    oddSets: [[{ classes: [0], penalty: 3 }]],
    multipliers: [{ threshold: 4, ...choice }],
    coupling: { ceiling: 5, ...choice },
  };
  const bytes = await collect(writePlan(planOf(["a", "b"], { certificate }), "json"));
  expect((await readPlan(bytes)).certificate).toEqual(certificate);
});

test("a written plan meets the shipped schema, and one with no bound does not", async () => {
  const path = createRequire(import.meta.url).resolve("@poi/io/plan.schema.json");
  const shipped = z.fromJSONSchema(JSON.parse(readFileSync(path, "utf8")));
  const plan = JSON.parse(String(await collect(writePlan(planOf(["a", "b"], { note: "extra" }), "json"))));
  expect(shipped.safeParse(plan).success).toBe(true);
  expect(shipped.safeParse({ ...plan, lowerBound: undefined }).success).toBe(false);
});
