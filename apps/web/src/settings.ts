// The form of machines and settings. Each control's id is the name of its option.
import type { SystemName } from "@poi/io";
import { LIMITS } from "@poi/ptas";
import { byId, FieldError, isChecked, isOffered, numberIn, textIn } from "./fields.js";
import type { Input } from "./messages.js";

type Options = Input["options"];

const machinesBox = byId("machines", HTMLInputElement);
const epsilonBox = byId("epsilon", HTMLInputElement);

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1;

export const isRebalancing = (): boolean => isOffered("rebalance") && isChecked("rebalance");

export const chosenFormat = (): SystemName | undefined => textIn("format") as SystemName | undefined;

function countIn(id: string): number | undefined {
  return numberIn(id, (value) => Number.isInteger(value) && value >= 0, "Enter a whole number, or leave this blank.");
}

function readMachines(): number {
  const advice = `Enter a whole number from 1 to ${LIMITS.machines.toLocaleString("en-US")}, in digits alone.`;
  const machines = numberIn("machines", (value) => isCount(value) && value <= LIMITS.machines, advice);
  if (machines === undefined) throw new FieldError(machinesBox, advice);
  return machines;
}

function readRebalancing(): Options {
  const drain = textIn("drain");
  return {
    assigned: true,
    drain: drain ? [drain] : undefined,
    maxMoves: countIn("maxMoves"),
    moveCost: textIn("moveCost"),
  };
}

/** @throws FieldError at the first control that is wrong. */
export function readSettings(jobCount: number): Options {
  const machines = machinesBox.disabled ? undefined : readMachines();
  const epsilon = numberIn(
    "epsilon",
    (value) => value >= LIMITS.leastEpsilon && value < 1,
    `Enter a number that is at least ${LIMITS.leastEpsilon} and less than 1.`,
  );
  // A cluster's machines may have slots of their own.
  const leastSlots = Math.max(1, Math.ceil(jobCount / (machines ?? Infinity)));
  const slots = numberIn(
    "slots",
    (value) => isCount(value) && value >= leastSlots,
    `Enter a whole number, at least ${leastSlots}, so that every job has a slot; or leave this blank.`,
  );
  if (isChecked("fill") && slots === undefined && !machinesBox.disabled && !isRebalancing())
    throw new FieldError(byId("slots", HTMLElement), "Enter the number of slots that the copies are to fill.");
  return {
    machines,
    epsilon,
    slots,
    copies: isChecked("fill") ? "fill" : countIn("copies"),
    deterministic: isOffered("deterministic") && isChecked("deterministic"),
    format: chosenFormat(),
    ...(isRebalancing() && readRebalancing()),
  };
}

/** With a table of machines, their number is shown and cannot be changed. */
export function showMachines(machines: number | undefined, hasCluster: boolean): void {
  machinesBox.disabled = hasCluster;
  if (machines !== undefined) machinesBox.value = String(machines);
}

/** Words the form for what it will do. */
export function describeSettings(hasHistory: boolean): void {
  const [epsilon, percent] = isRebalancing() ? ["0.01", "1%"] : ["0.001", "0.1%"];
  epsilonBox.placeholder = hasHistory ? "None" : epsilon;
  byId("epsilon-hint", HTMLElement).textContent = hasHistory
    ? "With none, the plan aims at later windows."
    : `${epsilon} means within ${percent} of the best.`;
  const fills = isChecked("fill");
  Object.assign(byId("copies", HTMLInputElement), { disabled: fills, placeholder: fills ? "All that fit" : "None" });
  byId("solve", HTMLElement).textContent = isRebalancing() ? "Rebalance" : "Solve";
}
