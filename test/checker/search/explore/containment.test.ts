import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SHIPPED } from '../../../../model/protocols';
import { PATIENCE, SOAK, runs, seeds } from '../../../support/soak';
import { shippedSystem } from '../../../support/systems';
import type { Instance } from '../../../support/systems';
import { zooSystem } from '../../../support/zoo';
import { findRuns, followRuns, historiesOf } from './containment';
import { METHODS } from './engine';
import { EXOTIC } from './exotic';

/** At the paper's n for Δ = 2δ, where much is known of every server, so that there is much to be wrong about. */
const instancesOf = (name: string): Instance[] => {
  if (name.endsWith('gossip')) return [{ n: 6, dwell: 2 }];
  const cam = name.startsWith('cam');
  const quick = { n: cam ? 5 : 8, dwell: 2, resolution: cam ? 2 : 1 };
  return SOAK === 1
    ? [quick]
    : [quick, { n: cam ? 7 : 13 }, { n: cam ? 9 : 15, f: 2, dwell: 2, resolution: 1 }];
};

describe('concrete runs lie inside the explorer’s states', PATIENCE, () => {
  it.each(SHIPPED.map(({ name }) => name))('of %s', (name) => {
    for (const instance of instancesOf(name)) {
      const histories = historiesOf(shippedSystem(name, instance), seeds(3), 10);
      for (const method of METHODS) {
        const instants = followRuns(histories, method);
        expect(instants).toBeGreaterThan(50);
        expect(findRuns(histories, method, Infinity)).toBe(instants);
      }
    }
  });

  it.each(Object.entries(EXOTIC))('of %s', (_name, system) => {
    const histories = historiesOf(system, seeds(30), 6);
    for (const method of METHODS)
      expect(findRuns(histories, method, Infinity)).toBe(followRuns(histories, method));
  });

  it('of random protocols', () => {
    const total = { followed: 0, found: 0 };
    const property = fc.property(fc.noBias(fc.nat()), (seed) => {
      const histories = historiesOf(zooSystem(seed), [seed, seed + 1, seed + 2, seed + 3], 8);
      for (const method of METHODS) {
        total.followed += followRuns(histories, method);
        total.found += findRuns(histories, method, 300);
      }
    });
    fc.assert(property, runs(15));
    if (SOAK > 1) console.log('instants checked', total);
    expect(total.followed).toBeGreaterThan(2000 * SOAK);
    expect(total.found).toBeGreaterThan(total.followed / 2);
  });
});
