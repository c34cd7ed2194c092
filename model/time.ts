import Fraction from 'fraction.js';

/** An exact length of time, in units of δ. */
export type Duration = InstanceType<typeof Fraction>;

/** A length of time as people write it: `2`, `1.5`, `'3/2'`. */
export type DurationLike = number | string | Duration;

const LARGEST_DENOMINATOR = 100_000;
/** What a few operations on floating-point numbers lose, relative to their result. */
const NOISE = 4 * Number.EPSILON;

/** The number as its shortest decimal says. */
function fromDigits(value: number): Duration {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  const shift = Number(exponent) - decimals.length;
  return new Fraction(BigInt(whole + decimals), 1n).mul(new Fraction(10).pow(shift));
}

/**
 * `4 / 3` and `0.1` are the fractions that they say, and so is `1 + 2 / 3`, which misses 5/3 in its last bit. Nothing
 * becomes a whole number that is none: there a hair decides whether a message arrives in time.
 */
function fromNumber(value: number): Duration {
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not a length of time`);
  if (Number.isInteger(value)) return new Fraction(BigInt(value), 1n);
  // The denominators of the continued fraction's convergents.
  let [before, denominator, rest] = [0, 1, Math.abs(value) % 1];
  while (rest > 0) {
    [before, denominator, rest] = [denominator, Math.floor(1 / rest) * denominator + before, (1 / rest) % 1];
    if (!(denominator <= LARGEST_DENOMINATOR)) break;
    const numerator = Math.round(value * denominator);
    const isNear = Math.abs(numerator / denominator - value) <= NOISE * Math.abs(value);
    if (isNear && numerator % denominator !== 0) return new Fraction(BigInt(numerator), BigInt(denominator));
  }
  return fromDigits(value);
}

/** The whole number that a sum such as `0.7 + 0.6 + 0.7` misses in its last bit. Whoever uses this must say so. */
export const withoutNoise = (given: DurationLike): DurationLike =>
  typeof given === 'number' && Math.abs(Math.round(given) - given) <= NOISE * Math.abs(given)
    ? Math.round(given)
    : given;

/** A fraction whose methods read numbers by `fromNumber`. Those of fraction.js round them to seven digits. */
const EXACT = Object.create(Fraction.prototype) as Record<string, unknown>;

const exact = ({ s, n, d }: Duration): Duration =>
  Object.assign(Object.create(EXACT) as Duration, { s, n, d });
const read = (given: unknown): unknown =>
  typeof given === 'number' && !Number.isInteger(given) ? fromNumber(given) : given;

for (const [name, method] of Object.entries(Fraction.prototype)) {
  // The argument of `simplify` is a tolerance, which has to stay a number.
  if (typeof method !== 'function' || name === 'simplify') continue;
  EXACT[name] = function (this: Duration, first: unknown, second: unknown): unknown {
    const result: unknown = method.call(this, second === undefined ? read(first) : first, second);
    return isDuration(result) ? exact(result) : result;
  };
}

export const isDuration = (value: unknown): value is Duration => value instanceof Fraction;

export function duration(value: DurationLike): Duration {
  if (typeof value === 'number') return exact(fromNumber(value));
  try {
    return exact(new Fraction(value));
  } catch {
    const given = typeof value === 'string' ? JSON.stringify(value) : String(value);
    throw new RangeError(`${given} is not a length of time; write a number of δ, as in 2, 1.5 or '3/2'`);
  }
}

/** The least number of ticks in δ, `atLeast` or more, that makes every duration a whole number of ticks. */
export function leastResolution(durations: readonly Duration[], atLeast = 2): number {
  const step = Number(durations.reduce((all, one) => all.lcm(one.d), new Fraction(1)).n);
  return step * Math.ceil(atLeast / step);
}

export function fitsGrid(length: Duration, resolution: number): boolean {
  return length.mul(resolution).d === 1n;
}

export function toTicks(length: Duration, resolution: number): number {
  if (!fitsGrid(length, resolution)) {
    throw new RangeError(`${showDelta(length)} is not a whole number of ticks at resolution ${resolution}`);
  }
  return length.mul(resolution).valueOf();
}

export function fromTicks(ticks: number, resolution: number): Duration {
  return exact(new Fraction(ticks, resolution));
}

/** `0`, `δ`, `2δ`, `3δ/2`, `-δ/2`. */
export function showDelta(length: Duration): string {
  if (length.n === 0n) return '0';
  return `${length.s < 0n ? '-' : ''}${length.n === 1n ? '' : length.n}δ${length.d === 1n ? '' : `/${length.d}`}`;
}

export function showTicks(ticks: number, resolution: number): string {
  return showDelta(fromTicks(ticks, resolution));
}
