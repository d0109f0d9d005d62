// Chooses the two multipliers of a dual, which is concave in them. A poor choice weakens a bound and cannot falsify it.
import type { Dual } from "./dual.js";

const MOST_STEPS = 50;
const FIRST_STEP = 0.05;

export interface Multipliers {
  readonly weight: number;
  readonly slope: number;
  readonly value: number;
}

/** A tangent of a concave function, with its derivative along a second variable. */
interface Tangent {
  readonly at: number;
  readonly value: number;
  readonly rise: number;
  readonly across: number;
}

/** When to stop: the bound is `enough`, or within `relative` of the best, or within `absolute` of it. */
export interface Precision {
  readonly enough: number;
  readonly relative: number;
  readonly absolute: number;
}

/** Climbs from a guess, and returns a mix of two tangents that is level, or the last one if there is no other. */
function climb(
  tangentAt: (x: number) => Tangent,
  [guess, scale, floor]: readonly [guess: number, scale: number, floor: number],
  isDone: (most: number) => boolean,
): Tangent {
  let last = tangentAt(guess);
  let [left, right] = last.rise > 0 ? [last, undefined] : [undefined, last];
  for (let step = 0, reach = FIRST_STEP * scale; !left || !right; step++, reach *= 4) {
    if (last.rise === 0 || (last.rise < 0 && last.at === floor) || step === MOST_STEPS || isDone(Infinity)) return last;
    last = tangentAt(Math.max(floor, last.at + Math.sign(last.rise) * reach));
    if (last.rise > 0) left = last;
    else right = last;
  }
  for (let step = 0; ; step++) {
    const width: number = right.at - left.at;
    const share: number = left.rise / (left.rise - right.rise);
    const meeting: number = (right.value - left.value - right.rise * width) / (left.rise - right.rise);
    const most = left.value + left.rise * meeting;
    // The secant is quick on a smooth function; where the tangents meet is sure on any.
    const at: number = left.at + (step % 2 === 0 ? share * width : meeting);
    if (isDone(most) || step === MOST_STEPS || !(at > left.at && at < right.at)) {
      return { at, value: most, rise: 0, across: left.across + share * (right.across - left.across) };
    }
    last = tangentAt(at);
    if (last.rise > 0) left = last;
    else right = last;
  }
}

/** `unit` is a slope of about the right size, for a guess that has none. */
export function maximise(
  dual: Dual,
  guess: Omit<Multipliers, "value">,
  unit: number,
  precision: Precision,
): Multipliers {
  const { enough, relative, absolute } = precision;
  const { total, classes } = dual.cut;
  const hasSteps = classes.some(({ steps }) => steps);
  let best: Multipliers = { weight: 0, slope: 0, value: 0 };
  const isWithin = (most: number, value: number, share: number): boolean =>
    best.value >= enough || most - value <= share * (relative * Math.max(best.value, value) + absolute);

  // Steps grow with the load, so their weight and the slope stand in for each other.
  const { bySlope: totalRate } = dual.estimate(0, 0);
  const price = total > 0 ? total / totalRate : 0;
  let last = guess;
  const bestSlope = (weight: number): Tangent => {
    let reached = -Infinity;
    const start = last.slope - (hasSteps ? (weight - last.weight) * price : 0);
    const scale = Math.abs(start) + (hasSteps || start === 0 ? weight * price : 0) || unit;
    const level = climb(
      (slope) => {
        const { value, byWeight, bySlope } = dual.estimate(weight, slope);
        if (value > best.value) best = { weight, slope, value };
        if (value > reached) [reached, last] = [value, { weight, slope }];
        return { at: slope, value, rise: bySlope, across: byWeight };
      },
      [start, scale, hasSteps ? -Infinity : 0],
      (most) => isWithin(most, reached, 1 / 2),
    );
    return { at: weight, value: level.value, rise: level.across, across: 0 };
  };
  if (price === 0) bestSlope(0);
  else {
    const scale = guess.weight || (Math.abs(guess.slope) || unit) / price;
    climb(bestSlope, [guess.weight, scale, 0], (most) => isWithin(most, best.value, 1));
  }
  return best;
}
