// Program (19): min Σ x_c f(load of c), with Σ x_c c = the counts, Σ x_c = the machines, and x whole and not negative.
import { type Column, type Model, writeLpFile } from "@poi/solver-adapters";
import type { Configuration, ConfigurationProgram } from "./enumerate.js";

/** The cost of a machine with this load. `Infinity` forbids the load. */
export type MachineCost = (load: number) => number;

/** One row for each type, then the row of the machines. Column j is `allowed[j]`. */
export function stateProgram(
  { types, machines, configurations }: ConfigurationProgram,
  cost: MachineCost,
): { model: Model; allowed: Configuration[] } {
  const allowed: Configuration[] = [];
  const columns: Column[] = [];
  for (const configuration of configurations) {
    const price = cost(configuration.load);
    if (price === Infinity) continue;
    if (!Number.isFinite(price)) throw new RangeError(`The cost of the load ${configuration.load} is ${price}`);
    allowed.push(configuration);
    columns.push({
      cost: price,
      rows: [...configuration.types, types.length],
      values: [...configuration.counts, 1],
      integer: true,
    });
  }
  const rows = [...types.map(({ count }) => count), machines].map((value) => ({ lower: value, upper: value }));
  return { model: { rows, columns }, allowed };
}

/** The program in CPLEX LP format. Variable `xj` counts the machines that hold the j-th configuration of finite cost. */
export async function programLpFile(program: ConfigurationProgram, cost: MachineCost): Promise<string> {
  return writeLpFile(stateProgram(program, cost).model);
}
