import { describe, expect, test } from 'vitest';
import { Budget } from '../../../../checker/base/budget';
import { customSubject } from '../../../../checker/protocol/subject';
import { glanceAt } from '../../../../checker/questions/check/grids';
import { curingOf, lowerBoundOf } from '../../../../checker/questions/curing';
import { explore } from '../../../../checker/search/explore/explore';
import { refine } from '../../../../model/system';
import { STYLES, randomRun } from '../../../support/adversary';
import { atLeast, contractOf, registerSystem } from '../../../support/registers';
import { PATIENCE, seeds } from '../../../support/soak';
import { shippedSystem } from '../../../support/systems';
import { zooSystem } from '../../../support/zoo';
import { containment } from './containment';
import { KNOWN } from './known';
import { tryLoneServer } from './lone-server';

const proved = (count: number, systemOf = registerSystem) =>
  seeds(count).flatMap((seed) => {
    const contract = contractOf(systemOf(seed));
    return contract ? [{ seed, contract, system: atLeast(systemOf(seed), contract) }] : [];
  });

test.each(KNOWN)('executions of %s with %j stay within its contract', PATIENCE, (name, setting) => {
  const coarse = shippedSystem(name, { n: 13, ...setting });
  const contract = contractOf(coarse)!;
  const system = refine(atLeast(coarse, contract), coarse.resolution > 2 ? 2 : 3);
  expect(tryLoneServer(system, contract, 100).breaches).toEqual([]);
  const runs = seeds(3).map((seed) =>
    containment(system, contract, randomRun(system, seed, STYLES[seed % 2], 9 * system.resolution)),
  );
  expect(runs.flatMap(({ breaches }) => breaches)).toEqual([]);
  expect(runs.some(({ promises }) => promises > 0)).toBe(true);
});

describe('random protocols that have a contract', () => {
  const all = proved(150);

  test('are many, and of every sort', () => {
    const sorts = all.map(({ system, contract }) =>
      [system.protocol.model, contract.moves, system.rounds[1].listens].join(),
    );
    expect(new Set(sorts).size).toBe(8);
    expect(all.length).toBeGreaterThan(60);
  });

  test('keep to it in real executions', PATIENCE, () => {
    for (const { seed, system, contract } of all) {
      const fine = refine(system, 2);
      expect(tryLoneServer(fine, contract, 40, seed).breaches, `seed ${seed}`).toEqual([]);
      if (seed % 3 !== 0) continue;
      expect(
        containment(fine, contract, randomRun(fine, seed, STYLES[seed % 2], 9 * fine.resolution)).breaches,
        `seed ${seed}`,
      ).toEqual([]);
    }
  });

  test('are never violated at exactly its least quorums and n', PATIENCE, () => {
    const quiet = all
      .filter(({ system }) => system.rounds.length === 2)
      .filter(({ seed, system }) => {
        const { alarm } = explore(system, { method: 'windows' }, new Budget());
        expect(
          alarm && glanceAt(customSubject(system.protocol), system, alarm, new Budget()),
          `seed ${seed}`,
        ).toBeUndefined();
        return !alarm;
      });
    expect(quiet.length).toBeGreaterThan(all.length / 2);
  });

  test('never lie below their own lower bound, and often on it', PATIENCE, () => {
    const gaps = all.map(
      ({ system, contract }) =>
        system.n - lowerBoundOf(system, curingOf(system, contract, new Budget()), new Budget())!,
    );
    expect(gaps.filter((gap) => !(gap >= 0))).toEqual([]);
    expect(gaps.filter((gap) => gap === 0).length).toBeGreaterThan(10);
  });
});

test(
  'protocols that use the interface at random keep to a contract, in the few cases that have one',
  PATIENCE,
  () => {
    for (const { seed, system, contract } of proved(300, zooSystem)) {
      expect(tryLoneServer(refine(system, 3), contract, 100, seed).breaches, `seed ${seed}`).toEqual([]);
    }
  },
);
