/** The declared shape of a server's state. An agent leaves behind any state of this shape. */
import type { Expiring, Pairs } from './sets';
import type { DurationLike } from './time';

export type Scalar = boolean | number | string;

export interface PairsField {
  readonly type: 'pairs';
  readonly holdsInitial: boolean;
}

export interface ExpiringField {
  readonly type: 'expiring';
  readonly life: DurationLike;
}

export interface ChoiceField<T extends Scalar = Scalar> {
  readonly type: 'choice';
  readonly values: readonly T[];
}

export type Field = PairsField | ExpiringField | ChoiceField;

type ValueOf<F> = F extends PairsField ? Pairs : F extends ChoiceField<infer T> ? T : Expiring;

export type StateOf<Fields> = { readonly [Name in keyof Fields]: ValueOf<Fields[Name]> };

/** A set of pairs. It starts with the register's initial value, or empty. */
export function pairs(start: 'initial' | 'empty' = 'initial'): PairsField {
  if (start !== 'initial' && start !== 'empty')
    throw new RangeError(`pairs() takes 'initial' or 'empty', not ${JSON.stringify(start)}`);
  return { type: 'pairs', holdsInitial: start === 'initial' };
}

/** A set that keeps each pair for `life` δ. It starts empty. */
export function expiring(life: DurationLike): ExpiringField {
  return { type: 'expiring', life };
}

/** One of the listed values. It starts as the first. */
export function oneOf<const T extends Scalar>(...values: readonly T[]): ChoiceField<T> {
  return { type: 'choice', values };
}

/** A boolean. It starts as `false`. */
export function flag(): ChoiceField<boolean>;
export function flag(start?: unknown): ChoiceField<boolean> {
  if (start)
    throw new RangeError('flag() starts as false; write oneOf(true, false) for one that starts as true');
  return oneOf(false, true);
}

const COUNTER_LIMIT = 1000;

/** A whole number from 0 to `max`. It starts as 0. */
export function counter(max: number): ChoiceField<number> {
  if (!Number.isInteger(max) || max < 0 || max > COUNTER_LIMIT) {
    throw new RangeError(`counter() takes a whole number from 0 to ${COUNTER_LIMIT}, not ${max}`);
  }
  return { type: 'choice', values: Array.from({ length: max + 1 }, (_, value) => value) };
}
