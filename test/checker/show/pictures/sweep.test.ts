import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { boundCommand } from '../../../../checker/cli/bound';
import type { BoundFlags } from '../../../../checker/cli/bound';
import { InputError } from '../../../../checker/base/errors';
import { toSvg } from '../../../../checker/show/pictures/render/svg';
import { staircaseCsv } from '../../../../checker/show/pictures/staircase/csv';
import { staircasePlot } from '../../../../checker/show/pictures/staircase/plot';
import { scratchFolder } from '../../../support/scratch';

function bound(flags: Partial<BoundFlags>): { code: number; stdout: string; stderr: string } {
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  try {
    const code = boundCommand({ timeout: '60', ...flags });
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { code, stdout, stderr };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

describe('bound --sweep', () => {
  it('prints CSV, and writes it beside the plot', () => {
    const out = scratchFolder();
    const { code, stdout } = bound({ sweep: '1:3:0,5', out });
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

  it('prints one JSON object', () => {
    expect(JSON.parse(bound({ sweep: '2:2:1', model: 'cam', f: '2', json: true }).stdout)).toEqual({
      format: 1,
      config: { model: 'cam', moves: 'unsync', f: 2, cure: '2', read: '2' },
      cutShort: null,
      rows: [{ dwell: '2', minServers: 9, range: { atLeast: 9, atMost: 9 }, formula: 9, table: 9 }],
    });
  });

  it('ends at the timeout with the rows so far', () => {
    const { code, stdout, stderr } = bound({ sweep: '1/4:4:1/500', timeout: '0.05', json: true });
    expect(code).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({ cutShort: 'timeout' });
    expect(stderr).toMatch(/cut short \(timeout\) after \d+ of 1,876 rows/);
  });

  it.each<[Partial<BoundFlags>, string]>([
    [{ dwell: '2' }, '--dwell contradicts --sweep'],
    [{ n: '5' }, '--n contradicts --sweep'],
    [{ model: 'Garay' }, 'a round-based model has no Δ'],
    [{ sweep: '1:2' }, 'takes from:to:step'],
    [{ sweep: '0:2:1' }, 'the start of --sweep must be more than 0'],
    [{ sweep: '1:2:0.33' }, 'Did you mean 1/3?'],
    [{ sweep: '3:2:1' }, 'an end no lower than its start'],
    [{ sweep: '1:1000:1/100' }, 'at most 10000 rows'],
    [{ resolution: '2' }, 'not a whole number of ticks'],
  ])('refuses %o', (flags, message) => {
    expect(() => bound({ sweep: true, ...flags })).toThrow(InputError);
    expect(() => bound({ sweep: true, ...flags })).toThrow(message);
  });

  it('shows a row that was left open as open', () => {
    const rows = [{ dwell: '4/3', atLeast: 5, atMost: undefined, formula: 11, table: 13 }];
    expect(staircaseCsv(rows)).toMatch(/\n4\/3,1.333333,,5,,11,13$/);
    const svg = toSvg(staircasePlot(rows, 'CUM'));
    expect(svg).toContain('left open');
    expect(svg).not.toContain('NaN');
  });
});
