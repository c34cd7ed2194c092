import { describe, expect, it } from 'vitest';
import { toSvg } from '../../../../checker/show/pictures/render/svg';
import { staircaseCsv } from '../../../../checker/show/pictures/staircase/csv';
import { staircasePlot } from '../../../../checker/show/pictures/staircase/plot';

describe('the staircase', () => {
  it('shows a row that was left open as open', () => {
    const rows = [{ dwell: '4/3', atLeast: 5, atMost: undefined, formula: 11, table: 13 }];
    expect(staircaseCsv(rows)).toMatch(/\n4\/3,1.333333,,5,,11,13$/);
    const svg = toSvg(staircasePlot(rows, 'CUM'));
    expect(svg).toContain('left open');
    expect(svg).not.toContain('NaN');
  });
});
