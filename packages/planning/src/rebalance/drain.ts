// The problem on the machines that stay.
import type { PlacementProblem, PlacementSpec, Rule } from "@poi/bounds";
import { ImpossibleError, InputError } from "@poi/ptas";

/** @throws InputError if a machine does not exist, or none is left. */
export function checkDrain(drained: ReadonlySet<number>, machines: number): void {
  for (const machine of drained) {
    if (!Number.isInteger(machine) || machine < 0 || machine >= machines) {
      throw new InputError(`Machine ${machine} cannot be drained: the machines are 0 to ${machines - 1}`);
    }
  }
  if (drained.size === machines) throw new InputError("Draining every machine leaves none for the jobs");
}

/**
 * `whole` has every machine, and none of the spec's rules.
 *
 * @throws ImpossibleError if a job may use only drained machines.
 */
export function specOn(kept: readonly number[], spec: PlacementSpec, whole: PlacementProblem): PlacementSpec {
  if (kept.length === whole.machines) return spec;
  // Machines are named by their numbers, which draining would change.
  const named = spec.rules?.some(({ kind }) => kind === "only")
    ? whole.cluster.map(({ name }) => ({ name }))
    : undefined;
  const all = spec.cluster ?? named;
  const wordsOn = (machines: Iterable<number>): Set<string | undefined> =>
    new Set(
      [...machines].flatMap((at) => [
        whole.cluster[at].name,
        whole.cluster[at].zone,
        ...(whole.cluster[at].tags ?? []),
      ]),
    );
  const [before, after] = [wordsOn(whole.cluster.keys()), wordsOn(kept)];
  const isGone = (word: string): boolean => before.has(word) && !after.has(word);

  const ruleOn = (rule: Rule, index: number): Rule => {
    if (rule.kind === "limit" && typeof rule.ceilings !== "number") {
      const { name, ceilings } = rule;
      if (ceilings.length === whole.machines) return { ...rule, ceilings: kept.map((machine) => ceilings[machine]) };
      throw new InputError(`limit "${name}": there are ${ceilings.length} ceilings for ${whole.machines} machines`);
    }
    if (rule.kind !== "only") return rule;
    const labels = rule.labels.map((label, job) => {
      const shortened = withoutWords(label, isGone);
      if (shortened !== undefined) return shortened;
      const cause = `${whole.nameJobs([job])} may use only ${JSON.stringify(label)}, which is drained`;
      throw new ImpossibleError(`The rules are impossible to keep: by only "${rule.name}", ${cause}`, [job], [index]);
    });
    return { ...rule, labels };
  };
  const cluster = all && kept.map((machine) => all[machine]);
  return { ...spec, machines: kept.length, cluster, rules: spec.rules?.map(ruleOn) };
}

/** Undefined if the label asked for some machines, and none of them is left. */
function withoutWords(label: string, isGone: (word: string) => boolean): string | undefined {
  const words = label.split("|").flatMap((word) => word.trim() || []);
  const left = words.filter((word) => !isGone(word.replace(/^!\s*/, "")));
  const asks = (list: string[]): boolean => list.some((word) => !word.startsWith("!"));
  if (left.length === words.length) return label;
  return asks(words) && !asks(left) ? undefined : left.join("|");
}
