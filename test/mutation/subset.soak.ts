import { expect, test } from 'vitest';
import { shippedSubject, systemOf } from '../../checker/protocol/subject';
import { duration } from '../../model/time';
import { MUTANTS, breaksConcretely, fateOf } from './judge';

const EVENTS = 20_000;

/** The first of each operator for cam, and two for cum. `npm run mutation` judges them all. */
const subset = [
  ...new Map(
    MUTANTS.filter(({ base }) => base === 'cam')
      .toReversed()
      .map((mutant) => [mutant.operator, mutant]),
  ).values(),
  ...['comparison', 'slots'].map((kind) =>
    MUTANTS.find(({ base, operator }) => base === 'cum' && operator === kind)!,
  ),
];

test('each mutant is violated with a witness that replays, or proved and survives concrete search', () => {
  expect(MUTANTS.length).toBeGreaterThanOrEqual(40);
  const fates = subset.map((mutant) => fateOf(mutant, EVENTS));
  expect(new Set(fates)).toEqual(new Set(['violated', 'proved']));
});

test('the concrete search would notice a broken protocol', () => {
  const system = systemOf(shippedSubject('cam', { slots: '1' }), { n: 7, f: 1, dwell: duration(1) });
  expect(breaksConcretely(system, EVENTS)).toBe(true);
});
