import { expect, test } from 'vitest';
import { Budget } from '../../../../checker/base/budget';
import { vacuity } from '../../../../checker/questions/check/check';
import { validForEveryF } from '../../../../checker/questions/check/every-f';
import { explore } from '../../../../checker/search/explore/explore';
import type { Protocol } from '../../../../model/protocol';
import { findShipped } from '../../../../model/protocols';
import { instantiate } from '../../../../model/system';
import { duration } from '../../../../model/time';

const cam = findShipped('cam')!.build();
const at = (protocol: Protocol, n: number, f = 1) => instantiate(protocol, { n, f, dwell: duration(1) });
const everyF = (protocol: Protocol, n = 7) => validForEveryF(at(protocol, n), new Budget());

test('the search takes the same steps at any f', () => {
  const [one, many] = [1, 1000].map((f) =>
    explore(at(cam, 6 * f + 1, f), { method: 'windows' }, new Budget()),
  );
  expect(many).toEqual(one);
  expect(everyF(cam)).toEqual({ valid: true, states: one.coverage.states });
});

test('too few servers are not valid for every f', () => {
  expect(everyF(cam, 6)).toEqual({ valid: false, reason: 'the search raises an alarm: no value' });
});

test('a quorum that is right only for small f is noticed', () => {
  const params: Protocol['params'] = (setting) => ({
    ...cam.params(setting),
    echo: 3 * Math.min(setting.f, 900) + 1,
  });
  expect(everyF({ ...cam, params })).toMatchObject({
    valid: false,
    reason: expect.stringContaining('f = 901'),
  });
});

test('a handler that reads what changes with f is noticed', () => {
  const params: Protocol['params'] = (setting) => ({
    ...cam.params(setting),
    slots: setting.f === 1 ? 3 : 1,
  });
  expect(everyF({ ...cam, params })).toEqual({
    valid: false,
    reason: 'a handler reads slots, which changes with f',
  });
});

test.each([1, 2])('a parameter that exists only at f = %i is noticed', (only) => {
  const params: Protocol['params'] = (setting) => ({
    ...cam.params(setting),
    ...(setting.f === only && { extra: true }),
  });
  expect(everyF({ ...cam, params })).toEqual({
    valid: false,
    reason: 'at f = 2 the protocol has other parameters',
  });
});

test('a search that saw no read, none beside a write, or no maintenance proves nothing', () => {
  const system = at(cam, 7);
  const { coverage } = explore(system, { method: 'windows' }, new Budget());
  expect(vacuity(system, coverage)).toBeUndefined();
  expect(vacuity(system, { ...coverage, reads: 0 })).toMatch(/no read completed/);
  expect(vacuity(system, { ...coverage, readsBesideWrite: 0 })).toMatch(/beside a write/);
  expect(vacuity(system, { ...coverage, maintenanceRan: false })).toMatch(/maintenance/);
});
