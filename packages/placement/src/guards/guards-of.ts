// From a problem's constraints to guards. A new kind of rule adds its line here.
import { Allowance, Ceiling, GroupCap, type PlacementProblem } from "@poi/bounds";
import { CopyGuard } from "../copies/copy-guard.js";
import { AllowanceGuard } from "./allowance.js";
import { CeilingGuard } from "./ceiling.js";
import { GroupCapGuard } from "./group-cap.js";
import type { Guard } from "./guard.js";

export function guardsOf({ constraints, machines, jobs, mostCopies }: PlacementProblem): Guard[] {
  const guards = constraints.map((constraint) => {
    if (constraint instanceof Allowance) return new AllowanceGuard(constraint, machines);
    if (constraint instanceof Ceiling) return new CeilingGuard(constraint);
    if (constraint instanceof GroupCap) return new GroupCapGuard(constraint);
    throw new TypeError(`the search has no guard for ${constraint.title}`);
  });
  return mostCopies > 0 ? [...guards, new CopyGuard(jobs)] : guards;
}
