import { expect, it } from 'vitest';
import { InputError } from '../../../../checker/base/errors';
import { dwellsBetween, sweepDwell } from '../../../../checker/questions/bound/staircase';

it("puts the bound beside the paper's figures", () => {
  expect(sweepDwell({}, dwellsBetween('3/2', 3, '3/2'))).toEqual([
    { dwell: '3/2', atLeast: 10, atMost: 10, formula: 10, table: 13 },
    { dwell: '3', atLeast: 7, atMost: 7, formula: 6, table: undefined },
  ]);
});

it('never rises as agents slow down', () => {
  const bounds = sweepDwell({}).map((row) => row.atLeast);
  expect(bounds[0]).toBe(23);
  expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
});

it('refuses a sweep that makes no sense', () => {
  expect(() => sweepDwell({ model: 'garay' })).toThrow(InputError);
  expect(() => dwellsBetween(1, 2, 0)).toThrow(InputError);
  expect(() => dwellsBetween(1, 2, '1/100000')).toThrow(InputError);
});
