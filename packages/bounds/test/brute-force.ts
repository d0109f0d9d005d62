// The optimum by trying every plan, with the Poisson law summed term by term. It shares no code with the packages.

export const sum = (terms) => terms.reduce((total, term) => total + term, 0);

export function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const uniform = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
  const between = (least, most) => least + Math.floor(uniform() * (most - least + 1));
  return { uniform, between, pick: (list) => list[between(0, list.length - 1)] };
}

const SHAPES = [
  (u) => u,
  (u) => 1 + u / 2,
  (u) => u ** 5,
  (u) => Math.floor(4 * u) / 3,
  (u) => 1 + Math.floor(3 * u) * 1e-11,
  (u) => (u < 0.25 ? 8 : u),
];

/** Up to `mostJobs` jobs on up to four machines, with ties, near ties, zeros, big jobs, and sometimes whole rates. */
export function instanceOf(random, { meanLoads = [1e-7, 0.3, 4, 25, 120], hasSlots = false, mostJobs = 8 } = {}) {
  const machines = random.between(2, 4);
  const shape = random.pick(SHAPES);
  const shares = Array.from({ length: random.between(machines + 1, mostJobs) }, () => shape(random.uniform()));
  const meanLoad = random.pick(meanLoads);
  const scaled = shares.map((share) => (share * meanLoad * machines) / (sum(shares) || 1));
  const rates = meanLoad > 10 && random.uniform() < 0.4 ? scaled.map(Math.round) : scaled;
  const slots = hasSlots ? Math.ceil(rates.length / machines) + random.pick([0, 0, 1]) : undefined;
  return { rates, machines, slots };
}

/** The loads of every plan, but for the order of the machines. */
export function everyPlan({ rates, machines, slots = Infinity }) {
  const plans = new Map();
  const place = (job, loads, held) => {
    if (job === rates.length) return plans.set(String(loads.toSorted()), loads);
    for (let j = 0; j < machines && (j === 0 || held[j - 1] > 0); j++) {
      if (held[j] < slots) place(job + 1, loads.with(j, loads[j] + rates[job]), held.with(j, held[j] + 1));
    }
  };
  place(0, Array(machines).fill(0), Array(machines).fill(0));
  return [...plans.values()];
}

const tails = new Map();

/** P(Poisson(load) > t) for t = 0, 1, …, for loads up to 700. */
function tailOf(load) {
  if (tails.has(load)) return tails.get(load);
  const pmf = [Math.exp(-load)];
  for (let k = 1; k <= load || pmf[k - 1] > 1e-100; k++) pmf.push((pmf[k - 1] * load) / k);
  const tail = new Float64Array(pmf.length);
  for (let t = pmf.length - 2; t >= 0; t--) tail[t] = Math.min(1, tail[t + 1] + pmf[t + 1]);
  if (tails.size > 1000) tails.clear();
  tails.set(load, tail);
  return tail;
}

export function valueOf(loads, measure) {
  if (measure === "deterministic") return Math.max(...loads);
  const own = loads.map(tailOf);
  const above = (t) => own.reduce((chance, tail) => (t < tail.length ? chance + (1 - chance) * tail[t] : chance), 0);
  if (measure !== "poisson") return above(Math.floor(measure.capacity));
  let value = 0;
  for (let t = Math.max(...own.map((tail) => tail.length)); t >= 0; t--) value += above(t);
  return value;
}

export const optimumOf = (instance, measure) =>
  everyPlan(instance).reduce((best, loads) => Math.min(best, valueOf(loads, measure)), Infinity);

/** Each measure, with and without slots. */
export const SETTINGS = ["poisson", "deterministic", "capacity"].flatMap((name) =>
  [false, true].map((hasSlots) => ({ name, hasSlots })),
);

/** Seeded problems of one setting, as options for `Problem`, each with its optimum. */
export function* casesOf({ name, ...options }, count) {
  for (let seed = 0; seed < count; seed++) {
    const random = randomOf(seed);
    const instance = instanceOf(random, options);
    const meanLoad = sum(instance.rates) / instance.machines;
    const measure = name === "capacity" ? { capacity: meanLoad + 4 * random.uniform() * Math.sqrt(meanLoad) } : name;
    const stated = { ...instance, measure };
    yield { stated, optimum: optimumOf(instance, measure), random, label: JSON.stringify(stated) };
  }
}
