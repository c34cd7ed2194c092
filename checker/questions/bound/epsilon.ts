import type { Duration } from '../../../model/time';

/** ⌈(length + sign·ε) / unit⌉ for every ε > 0 that is small enough. The unit is positive. */
export function ceilWithEpsilon(length: Duration, sign: -1 | 0 | 1, unit: Duration): number {
  const quotient = length.div(unit);
  return sign > 0 ? quotient.floor().add(1).valueOf() : quotient.ceil().valueOf();
}

/** The paper's ramp function R. */
export function ramp(count: number): number {
  return Math.max(count, 0);
}
