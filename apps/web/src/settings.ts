import { LIMITS } from "@poi/ptas";
import { byId, FieldError, numberIn } from "./fields.js";
import type { Settings } from "./messages.js";

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1;

/** @throws FieldError at the first control that is wrong. */
export function readSettings(jobCount: number): Settings {
  const machinesAdvice = `Enter a whole number from 1 to ${LIMITS.machines.toLocaleString("en-US")}, in digits alone.`;
  const machines = numberIn("machines", (value) => isCount(value) && value <= LIMITS.machines, machinesAdvice);
  if (machines === undefined) throw new FieldError(byId("machines", HTMLElement), machinesAdvice);

  const epsilon = numberIn(
    "epsilon",
    (value) => value >= LIMITS.leastEpsilon && value < 1,
    `Enter a number that is at least ${LIMITS.leastEpsilon} and less than 1.`,
  );
  const leastSlots = Math.max(1, Math.ceil(jobCount / machines));
  const slots = numberIn(
    "slots",
    (value) => isCount(value) && value >= leastSlots,
    `Enter a whole number, at least ${leastSlots}, so that every job has a slot; or leave this blank.`,
  );
  const objective = byId("deterministic", HTMLInputElement).checked ? "deterministic" : "poisson";
  return { machines, epsilon, slots, objective };
}

export function suggestMachines(machines: number): void {
  byId("machines", HTMLInputElement).value = String(machines);
}
