import { describe, expect, it } from 'vitest';
import { allowedValues, judge } from '../../model/register';

const written = [0, 1, 2, 3].map((sn) => ({ value: `v${sn}`, sn }));

describe('the regular register', () => {
  it('allows the last completed write and every later one', () => {
    expect(allowedValues(written, 2).map(({ value }) => value)).toEqual(['v2', 'v3']);
  });

  it.each([
    [written[2], 'regular'],
    [written[3], 'regular'],
    [{ value: 'v2', sn: 99 }, 'regular'],
    [written[1], 'stale value'],
    [{ value: 'v4', sn: 4 }, 'forged value'],
    [{ value: 'junk', sn: 3 }, 'forged value'],
    [undefined, 'no value'],
  ])('judges %j as %s', (returned, judgement) => {
    expect(judge(returned, allowedValues(written, 2), written)).toBe(judgement);
  });
});
