import { expect, test } from 'vitest';
import { Budget, OutOfBudget, activeBudget, inStage } from '../../../checker/base/budget';

test('an allowance outlasts a short timeout, and is not kept', () => {
  const budget = new Budget({ timeout: 0.5 });
  expect(budget.allowing(1000, () => budget.secondsLeft)).toBeGreaterThan(500);
  expect(budget.secondsLeft).toBeLessThanOrEqual(0.5);
});

test('a stage that does not end is cut short and named', () => {
  const budget = new Budget({ timeout: 0.01 });
  const spin = () => {
    for (;;);
  };
  expect(() => budget.guard(() => inStage('drawing', spin))).toThrow(OutOfBudget);
  expect(budget.cutBy('timeout').handler).toBe('drawing');
  expect(activeBudget()).toBeUndefined();
});
