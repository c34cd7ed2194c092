import { expect, test } from 'vitest';
import * as zones from '../../../../checker/search/contract/zone';
import { seeds } from '../../../support/soak';
import { disagreement } from './points';

test('a zone is the set of its points', () => {
  expect(seeds(30).flatMap((seed) => disagreement(zones, seed) ?? [])).toEqual([]);
});

test('a widened clock takes every lower value, and past the horizon every higher one', () => {
  const { ClockSet, Zone, UNBOUNDED, upTo } = zones;
  const zone = Zone.anywhere(new ClockSet([0, 1, 2]))
    .exactly(1, 5)!
    .exactly(2, 3)!;
  expect(zone.widened(1, 5).exactly(1, 0)).toBeDefined();
  expect([5, 4].map((horizon) => zone.widened(1, horizon).greatest(1))).toEqual([upTo(5), UNBOUNDED]);
  expect(zone.widened(1, 4).span(2)).toEqual(zone.span(2));
});
