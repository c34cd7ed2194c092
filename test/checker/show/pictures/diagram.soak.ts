import { describe, expect, it } from 'vitest';
import { layOut } from '../../../../checker/show/pictures/layout/layout';
import { diagramOf } from '../../../../checker/show/pictures/pictures';
import { STORED, stored } from '../../witness/story/traces';
import { clashesIn } from './clashes';

describe('the diagram of a stored violation', () => {
  it.each(STORED)('has tallies whose cells add up, and says which moves it assumes: %s', (path) => {
    const replayed = stored(path);
    const { views, notes, lanes } = diagramOf(replayed);
    const sum = (numbers: readonly (number | string)[]) =>
      numbers.reduce<number>((all, one) => all + Number(String(one).replaceAll(',', '')), 0);
    for (const { total, cells } of views.flatMap(({ rows }) => rows).filter(({ aside }) => !aside))
      expect(sum(cells)).toBe(sum([total.split(' ')[0]]));
    expect(sum(lanes.filter(({ role }) => role === 'servers').map(({ size }) => size))).toBe(
      replayed.witness.n,
    );
    expect(notes[0]).toContain(`Moves are ${replayed.trace.system.moves}hronized`);
  });

  it.each(STORED)('has no arrows that merge, and no label that hides one: %s', (path) => {
    expect(clashesIn(layOut(diagramOf(stored(path)), 'image'))).toEqual([]);
  });
});
