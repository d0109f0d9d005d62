// exp, expm1, log and log1p as Node 20 computes them, to the last bit.
//
// JavaScript leaves that bit to each engine, and browsers differ from Node on up to a tenth of all arguments. The
// solver's search amplifies the difference into another plan: as well proved, but not the command's. These use only
// + − × ÷, which every engine rounds alike, so the order of the operations must not change. Each is within one ulp.
//
/*! Ported from fdlibm. Copyright (C) 1993-2004 by Sun Microsystems, Inc. All rights reserved.
 * Permission to use, copy, modify, and distribute this software is freely granted, provided that this notice is
 * preserved. */

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const LARGEST_EXPONENT = 709.782712893384;
const LEAST_EXPONENT = -745.1332191019411;
/** The high word of 1. fdlibm picks its ranges by comparing high words. */
const ONE = 0x3ff00000;

const EXP_TERMS = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6, 4.1381367970572385e-8,
];
const EXPM1_TERMS = [
  -0.03333333333333313, 0.0015873015872548146, -7.93650757867488e-5, 4.008217827329362e-6, -2.0109921818362437e-7,
];
const LOG_TERMS = [
  0.6666666666666735, 0.3999999999940942, 0.2857142874366239, 0.22222198432149784, 0.1818357216161805,
  0.15313837699209373, 0.14798198605116586,
];
const ODD_LOG_TERMS = LOG_TERMS.filter((_, k) => k % 2 === 0);
const EVEN_LOG_TERMS = LOG_TERMS.filter((_, k) => k % 2 === 1);

const bits = new DataView(new ArrayBuffer(8));

function highWord(x: number): number {
  bits.setFloat64(0, x);
  return bits.getInt32(0);
}

function withHighWord(x: number, word: number): number {
  bits.setFloat64(0, x);
  bits.setInt32(0, word);
  return bits.getFloat64(0);
}

const powerOfTwo = (k: number): number => withHighWord(0, ONE + (k << 20));

/** x · 2^k, in two steps, since 2^k itself may be out of range. */
const scaled = (x: number, k: number): number => x * powerOfTwo(k >> 1) * powerOfTwo(k - (k >> 1));

function polynomial(terms: readonly number[], x: number): number {
  let sum = 0;
  for (let k = terms.length - 1; k >= 0; k--) sum = terms[k] + x * sum;
  return sum;
}

/** The k for which x − k·ln 2 is within about ½·ln 2 of 0. */
function doublings(x: number): number {
  const size = highWord(Math.abs(x));
  if (size <= 0x3fd62e42) return 0;
  return size < 0x3ff0a2b2 ? Math.sign(x) : Math.trunc(Math.LOG2E * x + Math.sign(x) / 2);
}

function exp(x: number): number {
  if (x > LARGEST_EXPONENT) return Infinity;
  if (x < LEAST_EXPONENT) return 0;
  if (x === 1) return Math.E;
  if (highWord(Math.abs(x)) < 0x3e300000) return 1 + x;
  const k = doublings(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const c = r - r * r * polynomial(EXP_TERMS, r * r);
  return scaled(1 - (low - (r * c) / (2 - c) - high), k);
}

function expm1(x: number): number {
  if (x > LARGEST_EXPONENT) return Infinity;
  const size = highWord(Math.abs(x));
  if (size >= 0x4043687a && x < 0) return -1;
  if (size < 0x3c900000) return x;
  const k = doublings(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const lost = high - r - low;
  const halfSquare = r * (0.5 * r);
  const series = 1 + halfSquare * polynomial(EXPM1_TERMS, halfSquare);
  const t = 3 - series * (0.5 * r);
  const ratio = halfSquare * ((series - t) / (6 - r * t));
  if (k === 0) return r - (r * ratio - halfSquare);
  const e = r * (ratio - lost) - lost - halfSquare;
  if (k === -1) return 0.5 * (r - e) - 0.5;
  if (k === 1) return r < -0.25 ? -2 * (e - (r + 0.5)) : 1 + 2 * (r - e);
  if (k <= -2 || k > 56) return scaled(1 - (e - r), k) - 1;
  return scaled(k < 20 ? 1 - powerOfTwo(-k) - (e - r) : r - (e + powerOfTwo(-k)) + 1, k);
}

function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x < 0 ? NaN : x;
  const lift = highWord(x) < 0x100000 ? 54 : 0;
  const normal = x * powerOfTwo(lift);
  const word = highWord(normal);
  const fraction = word & 0xfffff;
  const halving = (fraction + 0x95f64) & 0x100000;
  // x = 2^k · (1 + f), with 1 + f between √½ and √2.
  const k = (word >> 20) - 1023 - lift + (halving >> 20);
  const f = withHighWord(normal, fraction | (halving ^ ONE)) - 1;
  if (((fraction + 2) & 0xfffff) < 3) return k * LN2_HIGH - (f * f * (0.5 - (1 / 3) * f) - k * LN2_LOW - f);

  const s = f / (2 + f);
  const z = s * s;
  const series = z * polynomial(ODD_LOG_TERMS, z * z) + z * z * polynomial(EVEN_LOG_TERMS, z * z);
  if (fraction < 0x6147a || fraction > 0x6b851) return k * LN2_HIGH - (s * (f - series) - k * LN2_LOW - f);
  return logNearOne(f, series, k, k * LN2_LOW);
}

/** log(2^k · (1 + f)), where `low` holds the small parts of the sum. */
function logNearOne(f: number, series: number, k: number, low: number): number {
  const halfSquare = 0.5 * f * f;
  return k * LN2_HIGH - (halfSquare - ((f / (2 + f)) * (halfSquare + series) + low) - f);
}

function log1p(x: number): number {
  if (!(x > -1 && x < Infinity)) return log(1 + x);
  const size = highWord(Math.abs(x));
  if (size < 0x3e200000) return size < 0x3c900000 ? x : x - x * x * 0.5;

  let [k, f, lost] = [0, x, 0];
  if (x > 0 ? size >= 0x3fda827a : size > 0x3fd2bec4) {
    const sum = size < 0x43400000 ? 1 + x : x;
    const word = highWord(sum);
    const fraction = word & 0xfffff;
    const halving = fraction < 0x6a09e ? 0 : 0x100000;
    if (size < 0x43400000) lost = (sum >= 2 ? 1 - (sum - x) : x - (sum - 1)) / sum;
    k = (word >> 20) - 1023 + (halving >> 20);
    f = withHighWord(sum, fraction | (halving ^ ONE)) - 1;
    if (fraction === 0 || fraction > 0xffffc) {
      return k * LN2_HIGH - (0.5 * f * f * (1 - (2 / 3) * f) - (k * LN2_LOW + lost) - f);
    }
  }
  const s = f / (2 + f);
  return logNearOne(f, s * s * polynomial(LOG_TERMS, s * s), k, k === 0 ? 0 : k * LN2_LOW + lost);
}

export const NODE_MATH = { exp, expm1, log, log1p };
