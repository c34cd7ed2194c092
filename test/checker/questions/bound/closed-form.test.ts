import { expect, it } from 'vitest';
import { makeSetting } from '../../../../checker/search/twin/setting';
import { duration } from '../../../../model/time';
import { closedForm } from '../../../../checker/questions/bound/closed-form';
import { ceilWithEpsilon } from '../../../../checker/questions/bound/epsilon';
import { TABLE_1, tableServers } from '../../../../checker/questions/bound/table';

it('lets ε matter only at a whole number', () => {
  const ceilings = (length: string): number[] =>
    ([-1, 0, 1] as const).map((sign) => ceilWithEpsilon(duration(length), sign, duration('2/3')));
  expect(ceilings('2')).toEqual([3, 3, 4]);
  expect(ceilings('1')).toEqual([2, 2, 2]);
  expect(ceilings('-2/3')).toEqual([-1, -1, 0]);
});

it.each(TABLE_1)('gives Table 1 for $moves $model at dwell $dwell', ({ model, moves, dwell, perAgent }) => {
  const setting = makeSetting({ model, moves, dwell, f: 2 });
  expect([closedForm(setting), tableServers(setting)]).toEqual([2 * perAgent + 1, 2 * perAgent + 1]);
});

it.each([
  [{ model: 'cam', dwell: '4/3' }, 6],
  [{ model: 'cum', dwell: 3 }, 6],
  [{ model: 'cam', dwell: 2, read: 3 }, 6],
  [{ model: 'cum', dwell: 2, read: 3 }, 9],
] as const)('keeps the fault of the closed form at %j', (options, servers) => {
  expect(closedForm(makeSetting(options))).toBe(servers);
});

it('has no cell outside the rows or for other durations', () => {
  for (const options of [{ dwell: 3 }, { dwell: '1/2' }, { cure: 3 }, { read: 3 }]) {
    expect(tableServers(makeSetting(options))).toBeUndefined();
  }
});
