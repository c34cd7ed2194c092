import Fraction from 'fraction.js';

/** An exact length of time, in units of δ. */
export type Duration = InstanceType<typeof Fraction>;

/** A length of time as people write it: `2`, `1.5`, `'3/2'`. */
export type DurationLike = number | string | Duration;

export function duration(value: DurationLike): Duration {
  return new Fraction(value);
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
  return new Fraction(ticks, resolution);
}

/** `0`, `δ`, `2δ`, `3δ/2`, `-δ/2`. */
export function showDelta(length: Duration): string {
  if (length.n === 0n) return '0';
  return `${length.s < 0n ? '-' : ''}${length.n === 1n ? '' : length.n}δ${length.d === 1n ? '' : `/${length.d}`}`;
}

export function showTicks(ticks: number, resolution: number): string {
  return showDelta(fromTicks(ticks, resolution));
}
