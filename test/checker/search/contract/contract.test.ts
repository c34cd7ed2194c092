import { describe, expect, test } from 'vitest';
import { Budget, OutOfBudget } from '../../../../checker/base/budget';
import { findContract } from '../../../../checker/search/contract/contract';
import { serversPerAgent, visitsIn } from '../../../../checker/search/contract/counting';
import { refine } from '../../../../model/system';
import { duration } from '../../../../model/time';
import { STYLES, randomRun } from '../../../support/adversary';
import { atLeast, contractOf, registerSystem } from '../../../support/registers';
import { seeds } from '../../../support/soak';
import { shippedSystem } from '../../../support/systems';
import { containment } from './containment';
import { EDGES } from './edges';
import { KNOWN, WITHOUT, windowsOf } from './known';
import { tryLoneServer } from './lone-server';
import { ticks } from './promises';

describe('known contracts', () => {
  test.each(KNOWN)('%s with %j has the windows %s', (name, setting, windows, servers) => {
    const contract = contractOf(shippedSystem(name, { n: 13, ...setting }))!;
    expect(windowsOf(contract)).toBe(windows);
    expect(['1', '3/2', '2'].map((dwell) => serversPerAgent(contract.clauses, duration(dwell)))).toEqual(
      servers,
    );
  });

  test.each(WITHOUT)('%s with %j has none', (name, setting, cause) => {
    expect(findContract(shippedSystem(name, { n: 13, ...setting }), new Budget()).failure).toMatchObject({
      cause,
    });
  });

  test.each(Object.entries(EDGES))('%s', (_, [system, windows]) => {
    const { contract, failure } = findContract(system, new Budget());
    expect(windowsOf(contract)).toBe(windows);
    expect(failure?.cause).not.toBe('too large');
    if (contract) expect(tryLoneServer(refine(system, 2), contract, 10).breaches).toEqual([]);
  });

  test('the size of a tick changes nothing', () => {
    const system = shippedSystem('cum', { n: 13 });
    expect(findContract(refine(system, 50), new Budget())).toEqual(findContract(system, new Budget()));
  });
});

test('a search that is cut short gives no contract', () => {
  const system = shippedSystem('cum', { n: 13 });
  expect(findContract(system, new Budget(), { mostZones: 200 }).failure).toEqual({ cause: 'too large' });
  expect(() => findContract(system, new Budget({ timeout: 1e-6 }))).toThrow(OutOfBudget);
});

test('the count of a window is the most servers that one agent can reach in it', () => {
  for (const dwell of [2, 3, 4, 6]) {
    for (let length = 0; length <= 13; length++) {
      for (const reached of [false, true]) {
        // The agent moves as soon as it may, on a grid twice as fine as the lengths. A stay is [arrive, leave).
        const stays = (phase: number) =>
          Array.from({ length: 20 }, (_, i) => phase + 2 * dwell * (i - 2)).filter(
            (arrive) => arrive <= 2 * length && arrive + 2 * dwell + Number(reached) > 0,
          ).length;
        const most = Math.max(...Array.from({ length: 2 * dwell }, (_, phase) => stays(phase)));
        expect(visitsIn({ length: duration(length), reached }, duration(dwell))).toBe(most);
      }
    }
  }
});

describe('real executions stay within the contract', () => {
  test.each(['cam', 'cum-fast', 'cam-gossip', 'cam-sync'])(
    'one server of %s does, and comes within a tick of its edges',
    (name) => {
      const system = shippedSystem(name, { n: 13 });
      const [fine, contract] = [refine(system, 2), contractOf(system)!];
      const { breaches, lies, missing } = tryLoneServer(fine, contract, 60);
      expect(breaches).toEqual([]);
      for (const clause of contract.clauses) {
        expect(lies[clause.kind]).toBe(clause.lies ? ticks(fine, clause.lies) : -1);
        expect(missing[clause.kind]).toBe(
          ticks(fine, clause.missing.length) - Number(!clause.missing.reached),
        );
      }
    },
  );

  test('one server, and the whole system, of random protocols', () => {
    let promises = 0;
    for (const seed of seeds(12)) {
      const contract = contractOf(registerSystem(seed));
      if (!contract) continue;
      const system = refine(atLeast(registerSystem(seed), contract), 2);
      const whole = containment(
        system,
        contract,
        randomRun(system, seed, STYLES[seed % 2], 7 * system.resolution),
      );
      expect([...tryLoneServer(system, contract, 15).breaches, ...whole.breaches], `seed ${seed}`).toEqual(
        [],
      );
      promises += whole.promises;
    }
    expect(promises).toBeGreaterThan(100);
  });
});
