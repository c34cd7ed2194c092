import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mbcheck } from '../../../support/cli';
import { scratchFolder } from '../../../support/scratch';

type Flags = Record<string, string | true>;

const bound = (flags: Flags) =>
  mbcheck([
    'bound',
    ...Object.entries(flags).flatMap(([key, value]) => (value === true ? [`--${key}`] : [`--${key}`, value])),
  ]);

describe('bound --sweep', () => {
  it('prints CSV, and writes it beside the plot', async () => {
    const out = scratchFolder();
    const { code, stdout } = await bound({ sweep: '1:3:0,5', out });
    expect(code).toBe(0);
    expect(stdout.split('\n')).toEqual([
      'dwell,dwell_decimal,min_servers,at_least,at_most,formula,table',
      '1,1,13,13,13,13,13',
      '3/2,1.5,10,10,10,10,13',
      '2,2,8,8,8,8,8',
      '5/2,2.5,7,7,7,7,8',
      '3,3,7,7,7,6,',
      '',
    ]);
    expect(readFileSync(join(out, 'staircase.csv'), 'utf8')).toBe(stdout);
    expect(readFileSync(join(out, 'staircase.svg'), 'utf8').match(/Table 1: \d+/g)).toEqual([
      'Table 1: 13',
      'Table 1: 8',
    ]);
  });

  it('prints one JSON object', async () => {
    expect(JSON.parse((await bound({ sweep: '2:2:1', model: 'cam', f: '2', json: true })).stdout)).toEqual({
      format: 1,
      config: { model: 'cam', moves: 'unsync', f: 2, cure: '2', read: '2' },
      cutShort: null,
      rows: [{ dwell: '2', minServers: 9, range: { atLeast: 9, atMost: 9 }, formula: 9, table: 9 }],
    });
  });

  it('ends at the timeout with the rows so far', async () => {
    const { code, stdout, stderr } = await bound({ sweep: '1/4:4:1/500', timeout: '2', json: true });
    expect(code).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({ cutShort: 'timeout' });
    expect(stderr).toMatch(/cut short \(timeout\) after \d+ of 1,876 rows/);
  });

  it.each<[Flags, string]>([
    [{ dwell: '2' }, '--dwell contradicts --sweep'],
    [{ n: '5' }, '--n contradicts --sweep'],
    [{ model: 'Garay' }, 'a round-based model has no Δ'],
    [{ sweep: '1:2' }, 'takes from:to:step'],
    [{ sweep: '0:2:1' }, 'the start of --sweep must be more than 0'],
    [{ sweep: '1:2:0.33' }, 'Did you mean 1/3?'],
    [{ sweep: '3:2:1' }, 'an end no lower than its start'],
    [{ sweep: '1:1000:1/100' }, 'at most 10000 rows'],
    [{ resolution: '2' }, 'not a whole number of ticks'],
  ])('refuses %o', async (flags, message) => {
    const { code, stderr } = await bound({ sweep: true, ...flags });
    expect(code).toBe(2);
    expect(stderr.replaceAll('\n', ' ')).toContain(message);
  });
});
