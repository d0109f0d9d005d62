// Puts the pieces of one plan's JSON together again, but for its assignment, which goes into flat arrays.
import type { Copy, PlacementCertificate, Rule } from "@poi/bounds";
import type * as z from "zod";
import { FileError, quoted } from "../file-error.js";
import type { Piece } from "../formats/json/pieces.js";
import { firstRepeat } from "../jobs/repeats.js";
import { MOST_MACHINES, withCommas } from "../limits.js";
import type { AnyPlanFile, PlacementPlanFile, PlanFile } from "./plan-file.js";
import type * as Schemas from "./plan-schema.js";

type Row = z.infer<typeof Schemas.placementRowsSchema>[number];
type RuleHead = NonNullable<z.infer<typeof Schemas.placementPlanSchema>["rules"]>[number];

export class PlanBuilder {
  /** Objects here have no prototype, so that no key is special. */
  readonly fields = Object.create(null) as Record<string, unknown>;
  private readonly names: string[] = [];
  private readonly rates: number[] = [];
  private readonly machines: number[] = [];
  private readonly extraCopies: Copy[] = [];
  /** For each rule, what it says of each job. */
  private readonly cells: (string | number)[][] = [];

  /** `root` is where the plan stands in its file. */
  constructor(
    private readonly schemas: typeof Schemas,
    private readonly root: readonly PropertyKey[] = [],
  ) {}

  /** `path` is the piece's, from the plan on. */
  add(piece: Piece, path: readonly string[]): void {
    const key = path.at(-1);
    if (key === undefined) return;
    const parent = path.slice(0, -1).reduce((object, step) => object[step] as typeof object, this.fields);
    if (piece.kind !== "items" || piece.opening) {
      // Readers disagree on which of two equal keys counts, so a verified plan must not have any.
      if (key in parent) throw new FileError(`not a valid plan: ${quoted(piece.path.join("."))} is given twice`);
      parent[key] = piece.kind === "scalar" ? piece.value : piece.kind === "items" ? [] : Object.create(null);
    }
    if (piece.kind !== "items") return;
    if (parent === this.fields && key === "assignment") this.addJobs(piece.items);
    else for (const item of piece.items) (parent[key] as unknown[]).push(item);
  }

  /** Checks the plan's shape, and none of its claims. */
  finish(): AnyPlanFile {
    const { fields, names } = this;
    if (typeof fields.formatVersion === "number" && ![1, 2].includes(fields.formatVersion)) {
      throw new FileError(`the plan has formatVersion ${fields.formatVersion}, and this release reads only 1 and 2`);
    }
    const jobs = { names, rates: Float64Array.from(this.rates), assignment: Int32Array.from(this.machines) };
    const plan = fields.formatVersion === 2 ? this.version2(jobs) : this.version1(jobs);
    if (plan.machines > MOST_MACHINES) {
      throw new FileError(`more than the limit of ${withCommas(MOST_MACHINES)} machines`);
    }
    const repeat = firstRepeat(names, { exactly: true });
    if (repeat) throw new FileError(`not a valid plan: the job name ${quoted(names[repeat[0]])} is repeated`);
    if (
      plan.machineNames &&
      (plan.machineNames.length !== plan.machines || firstRepeat(plan.machineNames, { exactly: true }))
    ) {
      throw this.invalid(["machineNames"], " must hold one name for each machine, all different");
    }
    return plan;
  }

  checked<T>(schema: z.ZodType<T>, value: unknown, pathOf = (path: PropertyKey[]) => path): T {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    const found = path.reduce((inner, key) => (inner as Record<PropertyKey, unknown> | undefined)?.[key], value);
    const cause = found === undefined ? " is missing" : `: ${message.replace(/^Invalid (?:input|option): /, "")}`;
    throw this.invalid(pathOf(path), cause);
  }

  private invalid(path: readonly PropertyKey[], cause: string): FileError {
    const steps = [...this.root, ...path].map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
    return new FileError(`not a valid plan: ${steps.join("").slice(1)}${cause}`);
  }

  private addJobs(items: unknown[]): void {
    const { assignmentSchema, placementRowsSchema } = this.schemas;
    const first = this.names.length;
    const pathOf = ([index, ...inner]: PropertyKey[]): PropertyKey[] => ["assignment", first + Number(index), ...inner];
    const rows = this.checked<Row[]>(
      this.fields.formatVersion === 1 ? assignmentSchema : placementRowsSchema,
      items,
      pathOf,
    );
    for (const { job: name, rate, machine, machines, rules } of rows) {
      const job = this.names.push(name) - 1;
      const home = machine ?? machines?.[0];
      if (home === undefined) throw this.invalid(["assignment", job, "machine"], " is missing");
      if (machine !== undefined && machines) throw this.invalid(["assignment", job], " has both machine and machines");
      this.rates.push(rate);
      this.machines.push(home);
      if (machines) for (const other of machines.slice(1)) this.extraCopies.push({ job, machine: other });
      if (job === 0) rules?.forEach(() => this.cells.push([]));
      if ((rules?.length ?? 0) !== this.cells.length) throw this.unevenRules(job);
      rules?.forEach((cell, rule) => this.cells[rule].push(cell));
    }
  }

  private unevenRules(job: number): FileError {
    return this.invalid(["assignment", job, "rules"], " must hold one entry for each of the plan's rules");
  }

  private version1(jobs: Pick<PlanFile, "names" | "rates" | "assignment">): PlanFile {
    const plan = this.checked(this.schemas.planSchema, this.fields);
    if (this.extraCopies.length === 0) return { ...plan, ...jobs };
    throw this.invalid(["assignment", this.extraCopies[0].job, "machine"], " is missing");
  }

  private version2(jobs: Pick<PlanFile, "names" | "rates" | "assignment">): PlacementPlanFile {
    const { cluster, rules, certificate, minimalCertificate, ...plan } = this.checked(
      this.schemas.placementPlanSchema,
      this.fields,
    );
    if (jobs.names.length > 0 && (rules?.length ?? 0) !== this.cells.length) throw this.unevenRules(0);
    if (cluster && plan.machineNames?.some((name, machine) => name !== cluster.at(machine)?.name)) {
      throw this.invalid(["machineNames"], " must be the names in the cluster");
    }
    const machines = cluster?.map(({ slots, ...rest }) =>
      slots === undefined ? rest : { ...rest, slots: slots ?? Infinity },
    );
    return {
      ...plan,
      ...jobs,
      certificate: certificate as PlacementCertificate,
      ...(minimalCertificate && { minimalCertificate: minimalCertificate as PlacementCertificate }),
      ...(machines && { cluster: machines }),
      ...(rules && { rules: rules.map((head, index) => this.ruleOf(head, index)) }),
      ...((plan.copies !== undefined || this.extraCopies.length > 0) && { extraCopies: this.extraCopies }),
    };
  }

  private ruleOf(head: RuleHead, index: number): Rule {
    const cells = this.cells.at(index) ?? [];
    const type = head.kind === "limit" ? "number" : "string";
    const job = cells.findIndex((cell) => typeof cell !== type);
    if (job >= 0) throw this.invalid(["assignment", job, "rules", index], `: expected ${type}`);
    if (head.kind !== "limit") return { ...head, labels: cells as string[] };
    const ceilings = Array.isArray(head.ceilings)
      ? Float64Array.from(head.ceilings, (ceiling) => ceiling ?? Infinity)
      : (head.ceilings ?? Infinity);
    return { ...head, sizes: Float64Array.from(cells as number[]), ceilings };
  }
}
