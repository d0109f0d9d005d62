// Algorithm 3, lines 1–4: the set Q of what one machine may hold. Only configurations that the counts allow are listed.
// The search adds one size at a time, smallest first, so each step yields a configuration: O(|Q| log |Q|) in all.

const DEFAULT_LIMIT = 50_000;

/** `count` jobs of one size. */
export interface SizeClass {
  readonly size: number;
  readonly count: number;
}

export interface ConfigurationProblem {
  /** In any order. Jobs are numbered type by type. */
  readonly types: readonly SizeClass[];
  readonly machines: number;
  /** The most that a machine may carry. The default is the paper's: four times the mean load. */
  readonly maxLoad?: number;
  /** Default 50,000. */
  readonly maxConfigurations?: number;
}

/** What one machine holds: `counts[k]` jobs of type `types[k]`. */
export interface Configuration {
  readonly types: readonly number[];
  readonly counts: readonly number[];
  readonly load: number;
}

/** The constraints of program (19). They do not depend on the cost, so one program serves many. */
export interface ConfigurationProgram {
  readonly types: readonly SizeClass[];
  readonly machines: number;
  /** The first is the empty one. */
  readonly configurations: readonly Configuration[];
}

export class TooManyConfigurations extends RangeError {
  override readonly name = "TooManyConfigurations";
  constructor(readonly limit: number) {
    super(`The program has more than ${limit} configurations`);
  }
}

function checkProblem({ types, machines, maxLoad = 0, maxConfigurations = 1 }: ConfigurationProblem): void {
  if (!Number.isSafeInteger(machines) || machines < 1) {
    throw new RangeError(`machines must be a whole number ≥ 1, got ${machines}`);
  }
  types.forEach(({ size, count }, type) => {
    if (!(size >= 0 && size < Infinity)) throw new RangeError(`Type ${type} has the size ${size}`);
    if (!Number.isSafeInteger(count) || count < 0) throw new RangeError(`Type ${type} has the count ${count}`);
  });
  if (!(maxLoad >= 0)) throw new RangeError(`maxLoad must be at least 0, got ${maxLoad}`);
  if (!(maxConfigurations >= 1)) throw new RangeError(`maxConfigurations must be at least 1, got ${maxConfigurations}`);
}

/** @throws TooManyConfigurations as soon as the list would pass `maxConfigurations`. */
export function enumerateConfigurations(problem: ConfigurationProblem): ConfigurationProgram {
  checkProblem(problem);
  const { types, machines, maxConfigurations = DEFAULT_LIMIT } = problem;
  const total = types.reduce((sum, { size, count }) => sum + size * count, 0);
  // The same sizes summed in another order may differ in the last places.
  const ceiling = (problem.maxLoad ?? (4 * total) / machines) * (1 + 16 * Number.EPSILON);
  const ascending = [...types.keys()].filter((k) => types[k].count > 0).sort((a, b) => types[a].size - types[b].size);
  const configurations: Configuration[] = [];

  const extend = (base: Configuration, from: number): void => {
    // Every subset of a configuration's types is one too, so a long one shows at once that there are too many.
    if (configurations.push(base) > maxConfigurations || 2 ** base.types.length > maxConfigurations) {
      throw new TooManyConfigurations(maxConfigurations);
    }
    for (let rank = from; rank < ascending.length; rank++) {
      const type = ascending[rank];
      const { size, count } = types[type];
      if (base.load + size > ceiling) return;
      for (let taken = 1; taken <= count && base.load + taken * size <= ceiling; taken++) {
        const load = base.load + taken * size;
        extend({ types: [...base.types, type], counts: [...base.counts, taken], load }, rank + 1);
      }
    }
  };
  extend({ types: [], counts: [], load: 0 }, 0);
  return { types, machines, configurations };
}
