// Tiny clusters with rules, and their optimum by trying every placement. It shares no code with the packages.
import { randomOf, sum } from "./brute-force.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Up to six jobs on up to four machines, under a random mix of rules. Some mixes conflict. */
export function specOf(random, { objective, hasCopies }) {
  const machines = hasCopies ? random.between(2, 3) : random.between(2, 4);
  const jobs = hasCopies ? random.between(2, 4) : random.between(4, machines === 4 ? 5 : 6);
  const sometimes = (value, chance = 0.4) => (random.uniform() < chance ? [value] : []);
  const labels = (...choices) => times(jobs, () => random.pick(choices));
  const [capacities = [1]] = sometimes(random.pick([[1, 2], [1, 1, 1.5, 3.7], [0.3]]), 0.6);
  const [hasZones, hasSlots] = [random.uniform() < 0.6, random.uniform() < 0.4];
  const cluster = times(machines, (machine) => ({
    name: `m${machine}`,
    capacity: random.pick(capacities),
    ...(hasZones && random.uniform() < 0.85 && { zone: random.pick(["east", "west", "west"]) }),
    ...(hasSlots && { slots: Math.ceil(jobs / machines) + random.pick([0, 0, 1]) }),
  }));
  const ceiling = () => Math.ceil((3.5 * jobs) / machines) + random.pick([0, 2, 4]);
  const groups = [
    ...sometimes({ kind: "apart", name: "a", labels: labels("p", "q", "", "") }),
    ...sometimes({ kind: "spread", name: "s", labels: labels("p", "p", "q", "") }),
    ...sometimes({ kind: "apart", name: "b", labels: labels("p", "q", "", "") }, 0.2),
    ...sometimes({ kind: "together", name: "t", labels: labels("p", "q", "", "", "", "") }, 0.3),
  ];
  const rules = [
    ...(hasCopies ? [] : groups),
    ...sometimes({ kind: "only", name: "o", labels: labels("m0", "!m1", "m0|m1", "", "", "") }),
    ...sometimes({
      kind: "limit",
      name: "l",
      sizes: labels(0, 1, 2, 4, 6),
      ceilings: random.pick([ceiling(), times(machines, ceiling)]),
    }),
  ];
  const scale = random.pick([0.01, 1, 8, 25]);
  const shape = random.pick([(u) => u * scale, (u) => u ** 4 * scale, (u) => Math.round(3 * u) * Math.ceil(scale / 2)]);
  const draw = () => shape(random.uniform());
  const load =
    objective === "history"
      ? { history: { windows: 3, loads: Float64Array.from(times(3 * jobs, draw)) } }
      : { rates: times(jobs, draw) };
  const copies = hasCopies ? { copies: hasSlots && random.uniform() < 0.5 ? "fill" : random.between(1, 3) } : {};
  return { ...load, cluster, rules, objective, ...copies };
}

/** `places[job]` lists the machines of the job's copies. */
export function keepsRules({ cluster, rules, copies = 0 }, places) {
  const held = cluster.map((_, machine) => [...places.keys()].filter((job) => places[job].includes(machine)));
  const fitsSlots = ({ slots = Infinity }, machine) =>
    copies === "fill" ? held[machine].length === slots : held[machine].length <= slots;
  if (!cluster.every(fitsSlots) || (copies !== "fill" && places.flat().length > places.length + copies)) return false;
  const zones = cluster.map(({ name, zone }) => zone ?? name);
  return rules.every(({ kind, labels, sizes, ceilings }) => {
    if (kind === "limit")
      return held.every((jobs, machine) => sum(jobs.map((job) => sizes[job])) <= (ceilings[machine] ?? ceilings));
    return labels.every((label, job) => {
      if (label === "") return true;
      if (kind === "only")
        return places[job].every((machine) => label.includes(`m${machine}`) !== label.startsWith("!"));
      const group = places.filter((_, other) => labels[other] === label).flat();
      const beside = group.filter((machine) => machine === places[job][0]).length;
      if (kind !== "spread") return beside === (kind === "apart" ? 1 : group.length);
      return (
        group.filter((machine) => zones[machine] === zones[places[job][0]]).length <=
        Math.ceil(group.length / new Set(zones).size)
      );
    });
  });
}

/** E[max X_j ÷ c_j], by going through the values of all the machines in order. */
export function expectedPeakOf(loads, capacities) {
  const events = loads.flatMap((load, machine) => {
    const own = [];
    for (let k = 0, mass = Math.exp(-load); k <= load || mass > 1e-18; mass *= load / ++k)
      own.push({ level: k / capacities[machine], machine, mass });
    return own;
  });
  const below = loads.map(() => 0);
  let [value, before] = [0, 0];
  for (const { level, machine, mass } of events.sort((a, b) => a.level - b.level)) {
    below[machine] += mass;
    const chance = below.reduce((a, b) => a * b);
    value += level * (chance - before);
    before = chance;
  }
  return value;
}

export function valueOfPlaces({ rates, history, cluster, objective }, places, known = new Map()) {
  const capacities = cluster.map(({ capacity }) => capacity);
  const loadsOf = (rateOf) =>
    cluster.map((_, machine) => sum(places.map((own, job) => (own.includes(machine) ? rateOf(job) / own.length : 0))));
  const peakOf = (loads) => Math.max(...loads.map((load, machine) => load / capacities[machine]));
  if (history) {
    const { windows, loads } = history;
    return sum(times(windows, (window) => peakOf(loadsOf((job) => loads[job * windows + window])))) / windows;
  }
  const loads = loadsOf((job) => rates[job]);
  if (objective === "deterministic") return peakOf(loads);
  const key = String(loads.map((load, machine) => `${load}/${capacities[machine]}`).sort());
  if (!known.has(key)) known.set(key, expectedPeakOf(loads, capacities));
  return known.get(key);
}

/** The best placement and its value, which is Infinity if the rules conflict. */
export function bestOf(spec) {
  const jobs = spec.rates?.length ?? spec.history.loads.length / spec.history.windows;
  const machines = [...spec.cluster.keys()];
  const subsets = times(2 ** machines.length - 1, (bits) => machines.filter((machine) => ((bits + 1) >> machine) & 1));
  const choices = subsets.filter((subset) => spec.copies || subset.length === 1);
  const known = new Map();
  let best = { optimum: Infinity, places: undefined };
  const place = (places) => {
    if (places.length < jobs) return choices.forEach((choice) => place([...places, choice]));
    const optimum = keepsRules(spec, places) ? valueOfPlaces(spec, places, known) : Infinity;
    if (optimum < best.optimum) best = { optimum, places };
  };
  place([]);
  return best;
}

export const placementOf = (places) => ({
  assignment: Int32Array.from(places, ([first]) => first),
  extraCopies: places.flatMap((own, job) => own.slice(1).map((machine) => ({ job, machine }))),
});

export const placesOf = ({ assignment, extraCopies = [] }) =>
  Array.from(assignment, (first, job) => [
    first,
    ...extraCopies.filter((copy) => copy.job === job).map(({ machine }) => machine),
  ]);

/** Each objective, with and without copies. */
export const RULED_SETTINGS = ["poisson", "deterministic", "history"].flatMap((objective) =>
  [false, true].map((hasCopies) => ({ objective, hasCopies })),
);

export function* ruledCasesOf(setting, count, firstSeed = 0) {
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const random = randomOf(seed);
    const spec = specOf(random, setting);
    yield { spec, ...bestOf(spec), random, label: `seed ${seed}: ${JSON.stringify(spec)}` };
  }
}
