// What SGLang and TensorRT-LLM share: a group is a layer and a job is an expert, both named by their numbers, and each
// layer's experts fill one row of slots, of which each GPU takes an equal block in turn.
import { FileError, quoted } from "../file-error.js";
import { type SavedPlan, plansIn } from "../plans/plan-file.js";
import type { SystemProblem } from "./system-format.js";

export interface Layer {
  readonly number: number;
  /** The expert in each slot. */
  readonly slots: readonly number[];
  readonly experts: number;
  /** No expert has any load, as in a dense layer. */
  readonly isIdle: boolean;
}

const isNumber = (name: string): boolean => /^(?:0|[1-9]\d{0,8})$/.test(name);

/** A problem that is in no group is layer 0. */
export const layerOf = ({ group = "0" }: SystemProblem): number => Number(group);

function checkNames({ group, names }: SystemProblem, system: string): void {
  if (group !== undefined && !isNumber(group))
    throw new FileError(`${system} needs each layer's number, but a group is named ${quoted(group)}`);
  const odd = names.find((name) => !isNumber(name) || Number(name) >= names.length);
  if (odd === undefined) return;
  if (group === undefined && odd.includes("/")) {
    throw new FileError(`${system} needs experts named by their numbers, but one is ${quoted(odd)}`, {
      option: "each",
    });
  }
  const need = `${system} needs the ${names.length} experts of a layer to be numbered from 0 to ${names.length - 1}`;
  throw new FileError(`${need}, but one${group === undefined ? "" : ` in layer ${group}`} is ${quoted(odd)}`);
}

/** Returns how many slots there are in all. */
function checkSlots({ names, machines, cluster, slots, copies, drain = [] }: SystemProblem, system: string): number {
  const kept = Array.from({ length: machines }, (_, machine) => machine).filter((machine) => !drain.includes(machine));
  const counts = new Set(kept.map((machine) => cluster?.[machine].slots ?? slots ?? Infinity));
  if (counts.has(Infinity)) throw new FileError(`${system} needs the number of slots on each GPU`, { option: "slots" });
  const [each = 0, other] = [...counts] as (number | undefined)[];
  if (other !== undefined) {
    throw new FileError(
      `${system} needs the same number of slots on each GPU, but one has ${each} and another ${other}`,
    );
  }
  const total = each * kept.length;
  if (total <= names.length || copies === "fill") return total;
  const cause = `${system} needs every slot filled, but ${names.length} experts may leave some of the ${total} empty`;
  throw new FileError(cause, { option: "copies" });
}

/** @throws FileError unless the problems are the layers of one model, each with a full row of the same slots. */
export function checkLayers(problems: readonly SystemProblem[], system: string): void {
  const shapes = problems.map((problem) => {
    checkNames(problem, system);
    return `${problem.names.length} experts in ${checkSlots(problem, system)} slots`;
  });
  const odd = shapes.findIndex((shape) => shape !== shapes[0]);
  if (odd < 0) return;
  const [first, other] = [0, odd].map((index) => `layer ${layerOf(problems[index])} has ${shapes[index]}`);
  throw new FileError(`${system} needs layers of one shape, but ${first} and ${other}`);
}

/** By ascending number. */
export function layersOf(saved: SavedPlan): Layer[] {
  const layers = plansIn(saved).map((plan): Layer => {
    const held = plan.loads.map((): number[] => []);
    const place = (job: number, machine: number): unknown => held[machine].push(Number(plan.names[job]));
    plan.assignment.forEach((machine, job) => place(job, machine));
    if (plan.formatVersion === 2) plan.extraCopies?.forEach(({ job, machine }) => place(job, machine));
    const slots = held.flatMap((experts) => experts.sort((a, b) => a - b));
    return { number: Number(plan.name ?? 0), slots, experts: plan.names.length, isIdle: plan.expectedMaxLoad === 0 };
  });
  return layers.sort((a, b) => a.number - b.number);
}
