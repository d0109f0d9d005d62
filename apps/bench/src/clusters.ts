// Clusters and rules for the drawn rates.
import type { Machine, PlacementSpec, Rule } from "@poi/bounds";
import { seededRandom } from "./instances.js";

const REPLICAS = 3;
const ZONES = 3;
const CAPACITIES = [1, 2, 4];
/** The ceilings together, over the sizes together. */
const DISK_ROOM = 1.1;

type Draw = (rates: Float64Array, machines: number, seed: number) => PlacementSpec;

const machinesWith = (machines: number, traits: (machine: number) => Omit<Machine, "name">): Machine[] =>
  Array.from({ length: machines }, (_, machine) => ({ name: `node-${machine}`, ...traits(machine) }));

const zoneOf = (machine: number): string => `zone-${machine % ZONES}`;
const capacityOf = (machine: number): number => CAPACITIES[Math.floor(machine / ZONES) % CAPACITIES.length];

/** Each run of three jobs becomes the replicas of one shard, with the rate of the first. */
function replicated(rates: Float64Array): { rates: Float64Array; rule: Rule } {
  const labels = Array.from(rates, (_, job) => `shard-${Math.floor(job / REPLICAS)}`);
  return {
    rates: rates.map((_, job) => rates[job - (job % REPLICAS)]),
    rule: { kind: "spread", name: "shard", labels },
  };
}

function diskRule(jobs: number, machines: number, seed: number, shareOf?: (machine: number) => number): Rule {
  const random = seededRandom(~seed);
  const sizes = Float64Array.from({ length: jobs }, () => Math.ceil(100 * random()));
  const even = (DISK_ROOM * sizes.reduce((sum, size) => sum + size, 0)) / machines;
  const ceilings = Array.from({ length: machines }, (_, machine) => even * (shareOf?.(machine) ?? 1));
  return { kind: "limit", name: "disk", sizes, ceilings };
}

export const SETTINGS = {
  unequal: (rates, machines) => ({
    rates,
    cluster: machinesWith(machines, (machine) => ({ capacity: capacityOf(machine) })),
  }),
  zones(drawn, machines) {
    const { rates, rule } = replicated(drawn);
    return { rates, cluster: machinesWith(machines, (machine) => ({ zone: zoneOf(machine) })), rules: [rule] };
  },
  "unequal zones"(drawn, machines) {
    const { rates, rule } = replicated(drawn);
    const cluster = machinesWith(machines, (machine) => ({ zone: zoneOf(machine), capacity: capacityOf(machine) }));
    return { rates, cluster, rules: [rule] };
  },
  disks: (rates, machines, seed) => ({ rates, machines, rules: [diskRule(rates.length, machines, seed)] }),
  "unequal, small disks": (rates, machines, seed) => ({
    rates,
    cluster: machinesWith(machines, (machine) => ({ capacity: capacityOf(machine) })),
    rules: [diskRule(rates.length, machines, seed, (machine) => (capacityOf(machine) === 4 ? 0.5 : 1.25))],
  }),
} satisfies Record<string, Draw>;

export type Setting = keyof typeof SETTINGS;
