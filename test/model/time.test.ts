import fc from 'fast-check';
import { expect, test } from 'vitest';
import { duration } from '../../model/time';

test.each([
  [4 / 3, '4/3'],
  [0.1, '1/10'],
  [-2.5, '-5/2'],
  [1 + 2 / 3, '5/3'],
  [0.1 + 0.2, '3/10'],
  [1.99999999, '199999999/100000000'],
  [1.500000000001, '1500000000001/1000000000000'],
  [1.9999999999999998, '9999999999999999/5000000000000000'],
  [1e-9, '1/1000000000'],
  [1e21, '1000000000000000000000'],
])('the number %d is the length %s', (value, fraction) => {
  expect(duration(value).toFraction()).toBe(fraction);
});

test('a quotient is its fraction, and a decimal is what the same digits are in a string', () => {
  const quotients = fc.property(fc.nat(60_000), fc.integer({ min: 1, max: 10_000 }), (p, q) =>
    duration(p / q).equals(`${p}/${q}`),
  );
  const decimals = fc.property(fc.nat(9), fc.nat(99_999_999), (whole, part) => {
    const digits = `${whole}.${String(part).padStart(8, '0')}`;
    return duration(Number(digits)).equals(digits);
  });
  fc.assert(quotients, { seed: 1, numRuns: 500 });
  fc.assert(decimals, { seed: 1, numRuns: 500 });
});

test('the methods of a duration round nothing either', () => {
  expect(duration(1).add(1).sub(1e-9).toFraction()).toBe('1999999999/1000000000');
  expect(
    duration(3)
      .mul(4 / 3)
      .toFraction(),
  ).toBe('4');
  expect(duration(2).gt(1.99999999)).toBe(true);
});

test.each([NaN, Infinity, '2δ', 'move', '1/0'])('%s is no length', (value) => {
  expect(() => duration(value)).toThrow('is not a length of time');
});
