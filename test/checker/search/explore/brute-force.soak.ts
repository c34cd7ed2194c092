import { describe, expect, it } from 'vitest';
import { PATIENCE, SOAK } from '../../../support/soak';
import { SMALLEST, agreeWithBruteForce } from './agreement';

describe('the explorer against a plain search of the step function', PATIENCE, () => {
  it.each(SMALLEST)('%s', (_name, system, bounds, fears) => {
    expect(agreeWithBruteForce(system, { ...bounds, ticks: bounds.ticks + Number(SOAK > 1) })).toEqual(fears);
  });
});
