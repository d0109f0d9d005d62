/** Seeded hill climbing. Moves of every size start from the best point or, to follow ridges, from beyond it. */
export async function climb(random, start, steps, heightOf) {
  const trail = [start];
  let height = await heightOf(start);
  for (let step = 0; step < steps; step++) {
    const [best, behind] = [trail.at(-1), random.pick(trail.slice(-12))];
    const [reach, onward] = [10 ** (0.3 - 4 * random.uniform()), random.pick([0, 0.3, 1, 2])];
    const only = random.between(-start.length, start.length - 1);
    const noise = (i) => (only < 0 || i === only ? reach * (2 * random.uniform() - 1) : 0);
    const point = best.map((x, i) => x + onward * (x - behind[i]) + noise(i));
    const reached = await heightOf(point);
    if (reached <= height) continue;
    height = reached;
    trail.push(point);
  }
  return { point: trail.at(-1), height };
}
