// The shapes of plan files, from which plan.schema.json and plan-2.schema.json are made.
// Whether its claims hold is for `verify`.
import * as z from "zod";

const prices = z
  .object({
    kind: z.literal("prices"),
    step: z.number(),
    sizes: z.array(z.number()),
    cuts: z.array(z.array(z.number())),
    oddSets: z.array(z.array(z.object({ classes: z.array(z.number()), penalty: z.number() }))).optional(),
    multipliers: z.array(z.object({ threshold: z.number(), weights: z.array(z.number()), slope: z.number() })),
    coupling: z.object({ ceiling: z.number(), weights: z.array(z.number()), slope: z.number() }).optional(),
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
const move = z.object({ job: z.string(), from: machine, to: machine });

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
    moves: z.array(move).optional(),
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

/** Only `@poi/bounds` knows the kinds, so the rest of a certificate is kept as it is. */
const anyCertificate = z.looseObject({ kind: z.string() }).meta({ id: "placement-certificate" });

const ceiling = z.number().min(0).nullable();

const rule = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["apart", "spread", "together", "only"]), name: z.string() }),
  z.object({
    kind: z.literal("limit"),
    name: z.string(),
    ceilings: z.union([ceiling, z.array(ceiling)]).describe("One for all machines, or one for each; null is none"),
  }),
]);

const clusterMachine = z.object({
  name: z.string(),
  capacity: z.number().optional().describe("Default 1"),
  zone: z.string().optional().describe("By default a machine is a zone of its own"),
  slots: z.int().min(0).nullable().optional().describe("Replaces the plan's slots; null is no limit"),
  tags: z.array(z.string()).optional(),
});

export const placementRowsSchema = z.array(
  z
    .object({
      job: z.string(),
      rate: z.number().min(0).describe("Of the whole job"),
      machine: z.int32().min(0).optional(),
      machines: z.array(z.int32().min(0)).min(1).optional().describe("With copies, in place of machine"),
      rules: z
        .array(z.union([z.string(), z.number()]))
        .optional()
        .describe("For each of the plan's rules, the job's label, or its size under a limit"),
    })
    .meta({ anyOf: [{ required: ["machine"] }, { required: ["machines"] }] }),
);

export const placementPlanSchema = planSchema
  .omit({ paper: true })
  .extend({
    formatVersion: z.literal(2),
    objective: z.enum(["poisson", "deterministic", "history"]),
    expectedMaxLoad: z.number().describe("The plan's value under its objective, in load ÷ capacity"),
    assignment: placementRowsSchema.describe("In input order, with machines counted from 0"),
    certificate: anyCertificate,
    minimalCertificate: anyCertificate.optional(),
    cluster: z.array(clusterMachine).optional(),
    rules: z.array(rule).optional(),
    copies: z
      .union([z.int().min(0), z.literal("fill")])
      .optional()
      .describe("The most extra copies, or fill for as many as there are free slots"),
    historyDigest: z.string().optional().describe("Ties the plan to the history that it was made from"),
    heldOut: z
      .object({
        windows: z.int().min(1),
        trust: z.number(),
        peak: z.number(),
        meansOnlyPeak: z.number(),
        uncertainty: z.number(),
        verdict: z.enum(["helps", "unclear", "no-gain"]),
      })
      .optional()
      .describe("What the history was worth on its latest windows: measured, not proved"),
    moves: z.array(move.extend({ adds: z.literal(true).optional().describe("from keeps its copy") })).optional(),
    dropped: z
      .array(move.omit({ to: true }))
      .optional()
      .describe("The copies that were given up"),
    moveCost: z.number().optional().describe("What the moves cost in all, if they were not simply counted"),
  })
  .meta({ id: "placement-plan" });

export const namedSchema = z.object({ name: z.string() });

export const groupsSchema = z.object({
  formatVersion: z.literal(2),
  each: z.string().optional().describe("The columns that formed the groups"),
  plans: z.array(z.intersection(namedSchema, z.union([placementPlanSchema, planSchema]))),
});

export const version2Schema = z
  .union([placementPlanSchema, groupsSchema])
  .meta({ title: "poi plan, or plans of groups, format version 2" });
