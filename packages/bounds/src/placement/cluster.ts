import { SpecError, type Machine, type PlacementSpec } from "./spec.js";

/** Keeps load ÷ capacity, and its products with prices, far from overflow and underflow. */
const CAPACITY_RANGE = 1e30;

const isSlots = (slots: number): boolean => slots >= 0 && slots === Math.floor(slots);

/** The spec's machines, checked, each with its slots. @throws SpecError */
export function clusterOf({ cluster, machines, slots }: PlacementSpec): readonly Machine[] {
  if (slots !== undefined && !(isSlots(slots) && slots >= 1)) {
    throw new SpecError(`slots must be a whole number of at least 1, got ${slots}`);
  }
  if (!cluster) {
    if (machines === undefined || !Number.isInteger(machines) || machines < 1) {
      throw new SpecError(`machines must be a whole number of at least 1, got ${String(machines)}`);
    }
    return Array.from({ length: machines }, (_, machine) => ({ name: String(machine), slots }));
  }
  if (cluster.length === 0) throw new SpecError("the cluster has no machines");
  if (machines !== undefined && machines !== cluster.length) {
    throw new SpecError(`${machines} machines are asked for, but the cluster has ${cluster.length}`);
  }
  const seen = new Set<string>();
  return cluster.map((each, machine) => {
    const { name, capacity = 1 } = each;
    const fail = (cause: string): never => {
      throw new SpecError(`machine ${JSON.stringify(name)} ${cause}`, { machine });
    };
    if (typeof name !== "string" || name === "") fail("needs a name");
    if (seen.has(name)) fail("is listed twice");
    if (!(typeof capacity === "number" && capacity > 0)) fail(`has the capacity ${capacity}, which is not above 0`);
    if (capacity > CAPACITY_RANGE || capacity < 1 / CAPACITY_RANGE) fail("has a capacity outside 1e-30 to 1e30");
    if (each.slots !== undefined && !isSlots(each.slots)) fail(`has ${each.slots} slots, which is no whole number`);
    seen.add(name);
    return each.slots === undefined ? { ...each, slots } : each;
  });
}
