import FlatQueue from "flatqueue";
import { jobsByMachine, type Cluster } from "./cluster.js";

/**
 * A valid plan with the fewest moves. A machine over its slots gives up its smallest jobs; those and the free jobs
 * go, largest first, to the lightest machine with room.
 */
export function startingPlan({ rates, home, machines, slots }: Cluster): Int32Array {
  const assignment = home.slice();
  const largestFirst = (a: number, b: number): number => rates[b] - rates[a];
  const held = jobsByMachine(home, machines);
  const lightest = new FlatQueue(machines);
  held.forEach((jobs, machine) => {
    if (jobs.length > slots) for (const job of jobs.sort(largestFirst).splice(slots)) assignment[job] = -1;
    const load = jobs.reduce((sum, job) => sum + rates[job], 0);
    if (jobs.length < slots) lightest.push(machine, load);
  });

  const waiting = Array.from(assignment.keys()).filter((job) => assignment[job] < 0);
  for (const job of waiting.sort(largestFirst)) {
    const load = lightest.peekValue() ?? 0;
    const machine = lightest.pop() ?? 0;
    assignment[job] = machine;
    if (held[machine].push(job) < slots) lightest.push(machine, load + rates[job]);
  }
  return assignment;
}
