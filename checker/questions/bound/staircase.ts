import { Budget } from '../../base/budget';
import { InputError } from '../../base/errors';
import { type SettingOptions, leastServers, makeSetting } from '../../search/twin/bound';
import { rangeOf } from '../../search/twin/result';
import { type Duration, type DurationLike, duration } from '../../../model/time';
import { closedForm } from './closed-form';
import { tableServers } from './table';

const MAX_ROWS = 10_000;

/** The least n with no twin at one dwell. It is exact when `atLeast` equals `atMost`. */
export interface StaircaseRow {
  /** Δ/δ, as a fraction. */
  readonly dwell: string;
  readonly atLeast: number;
  readonly atMost: number | undefined;
  readonly formula: number;
  readonly table: number | undefined;
}

export function dwellsBetween(
  from: DurationLike = '1/2',
  to: DurationLike = 4,
  step: DurationLike = '1/12',
): Duration[] {
  if (duration(step).lte(0) || duration(to).lt(from)) {
    throw new InputError('a sweep needs a step above 0, and an end no lower than its start');
  }
  const length = duration(to).sub(from).div(step).floor().valueOf() + 1;
  if (length > MAX_ROWS) throw new InputError(`a sweep may have at most ${MAX_ROWS} rows, not ${length}`);
  return Array.from({ length }, (_, row) => duration(step).mul(row).add(from));
}

/** The bound at each dwell, beside the paper's. Rows that the budget does not reach are left as ranges. */
export function sweepDwell(
  options: Omit<SettingOptions, 'dwell'>,
  dwells: readonly DurationLike[] = dwellsBetween(),
  budget: Budget = new Budget(),
): StaircaseRow[] {
  const settings = dwells.map((dwell) => makeSetting({ ...options, dwell }));
  return settings.map((setting) => {
    const result = leastServers(setting, budget);
    return {
      dwell: setting.dwell.toFraction(),
      ...rangeOf(result),
      formula: closedForm(setting),
      table: tableServers(setting),
    };
  });
}
