// The shape of a version 1 plan file, from which plan.schema.json is made. Whether its claims hold is for `verify`.
import * as z from "zod";

const prices = z
  .object({
    kind: z.literal("prices"),
    step: z.number(),
    sizes: z.array(z.number()),
    cuts: z.array(z.array(z.number())),
    multipliers: z.array(z.object({ threshold: z.number(), weights: z.array(z.number()), slope: z.number() })),
  })
  .meta({ id: "prices" });

const certificate = z
  .discriminatedUnion("kind", [
    z.object({ kind: z.literal("water-filling") }),
    z.object({ kind: z.literal("pigeonhole") }),
    prices,
    z.object({ kind: z.literal("search"), cutoff: z.number() }),
    z.object({ kind: z.literal("theorem") }),
  ])
  .meta({ id: "certificate" });

const machine = z.union([z.int().min(0), z.string()]);

export const assignmentSchema = z.array(
  z.object({
    job: z.string(),
    rate: z.number().min(0),
    machine: z.int32().min(0),
  }),
);

export const planSchema = z
  .object({
    formatVersion: z.literal(1),
    status: z.enum(["certified", "time-limit", "interrupted", "unproven"]),
    objective: z.enum(["poisson", "deterministic"]),
    epsilon: z.number().describe("The gap that was asked for"),
    machines: z.int32().min(1),
    slots: z.int().min(1).optional().describe("The most jobs that a machine may hold"),
    expectedMaxLoad: z.number().describe("The plan's value; for the deterministic objective, its largest load"),
    lowerBound: z.number().describe("No plan is better"),
    gap: z.number().describe("expectedMaxLoad / lowerBound - 1, or 0 when the value is 0"),
    loads: z.array(z.number()).describe("The mean load of each machine"),
    machineNames: z.array(z.string()).optional(),
    assignment: assignmentSchema.describe("In input order, with machines counted from 0"),
    certificate,
    capacity: z.number().optional(),
    overflowProbability: z.number().optional().describe("The chance that any machine gets more than capacity"),
    risk: z.number().optional().describe("The most that overflowProbability may be"),
    minimal: z.boolean().optional().describe("With one machine fewer, no plan stays within risk"),
    minimalCertificate: certificate.optional(),
    moves: z.array(z.object({ job: z.string(), from: machine, to: machine })).optional(),
    placed: z
      .array(z.object({ job: z.string(), to: machine }))
      .optional()
      .describe("Where new jobs went"),
    milestones: z
      .array(z.object({ moves: z.int().min(0), expectedMaxLoad: z.number() }))
      .optional()
      .describe("The value after the first few moves"),
    paper: z.looseObject({}).optional().describe("What the paper's method did"),
  })
  .meta({ title: "poi plan, format version 1" });
