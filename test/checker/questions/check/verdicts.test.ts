import { describe, expect, test } from 'vitest';
import { answer, check, defineProtocol, pairs, push, replay, subscribe } from '../../../../index';
import type { CheckOptions } from '../../../../index';

const fitsTerminal = (report: string) =>
  expect(report.split('\n').filter((line) => line.length > 80)).toEqual([]);

describe('the bound is met', () => {
  test.each<[Omit<CheckOptions, 'n'>, number[], number[]]>([
    [{}, [11, 12], [13, 14]],
    [{ dwell: 2 }, [7], [8]],
    [{ dwell: '3/2' }, [9], [10]],
    [{ dwell: '4/3' }, [10], [11]],
    [{ model: 'cam' }, [6], [7]],
    [{ model: 'cam', dwell: 2 }, [4], [5]],
    [{ model: 'cam', dwell: 0.5 }, [10], [11]],
    [{ f: 2, resolution: 1 }, [24], [25]],
    [{ f: 50 }, [600], [601]],
    [{ f: 0 }, [], [1]],
    [{ f: 0, model: 'cam' }, [], [1]],
    [{ f: 3 }, [1, 3], []],
  ])('%j', (options, impossible, valid) => {
    for (const n of impossible) {
      const result = check({ ...options, n });
      expect(result).toMatchObject({ verdict: 'impossible', method: 'twin' });
      expect(replay(result.witness).ok).toBe(true);
      fitsTerminal(result.report);
    }
    for (const n of valid) {
      const { verdict, stats, report, config } = check({ ...options, n });
      expect(verdict).toBe('valid');
      expect(stats.readsBesideWrite).toBeGreaterThan(0);
      expect(stats.maintenanceRan || options.f === 0).toBe(true);
      expect(report).toContain('protocol with repairs');
      expect(report).toContain(`${config.resolution} tick`);
      fitsTerminal(report);
    }
  });

  test('the twin at n = 11 and cum-fast at n = 11 explain each other', () => {
    expect(check({ n: 11 })).toMatchObject({ verdict: 'impossible', cure: '4', lowerBound: 13 });
    expect(check({ n: 11 }).report).toMatch(/cum-fast cures a server in γ = 3δ/);
    expect(check({ n: 11, protocol: 'cum-fast' })).toMatchObject({
      verdict: 'valid',
      cure: '3',
      lowerBound: 11,
    });
  });

  test('the method follows the size, and can be chosen', () => {
    expect(check({ n: 7, model: 'cam' }).method).toBe('placements');
    expect(check({ n: 7, model: 'cam', method: 'windows' }).method).toBe('windows');
    expect(check({ n: 19, f: 3, model: 'cam' }).method).toBe('windows');
  });
});

describe('a broken protocol is violated, with a witness that replays', () => {
  test.each<[CheckOptions, string?]>([
    [{ protocol: 'cam-paper', n: 7 }, 'forged value'],
    [{ protocol: 'cam-paper', n: 5, dwell: 2 }, 'forged value'],
    [{ protocol: 'cum-paper', n: 13 }, 'forged value'],
    [{ protocol: 'cum-paper', n: 8, dwell: 2 }, 'no value'],
    [{ protocol: 'cam-paper', n: 13, f: 2 }, 'forged value'],
    [{ protocol: 'cum-paper', n: 25, f: 2 }, 'forged value'],
    [{ protocol: 'cam', n: 7, set: { tagReads: false } }, 'forged value'],
    [{ protocol: 'cum', n: 13, set: { tagReads: false } }, 'forged value'],
    [{ protocol: 'cam', n: 7, set: { pushOnRecovery: false } }, 'no value'],
    [{ protocol: 'cum', n: 13, set: { pushOnRecovery: false } }, 'no value'],
    [{ n: 13, set: { echo: 7 } }, 'forged value'],
    [{ n: 13, set: { reply: 9 } }, 'no value'],
    [{ protocol: 'cam', n: 7, set: { slots: 1 } }],
    [{ protocol: 'cum', n: 11 }, 'no value'],
    [{ protocol: 'cum-fast', n: 10 }, 'no value'],
    [{ protocol: 'cam', n: 1, f: 2 }],
  ])('%j', (options, fault) => {
    const { verdict, witness, restsOnTie, report } = check(options);
    expect(verdict).toBe('violated');
    expect(witness).toMatchObject({ kind: 'violation', claim: fault ? { fault } : {} });
    expect(replay(JSON.stringify(witness)).ok).toBe(true);
    expect(restsOnTie).toBe(false);
    fitsTerminal(report);
  });

  test('one tick per δ hides the fault of one slot, and two slots are enough', () => {
    const hidden = check({ protocol: 'cam', n: 7, set: { slots: 1 }, resolution: 1 });
    expect(hidden.verdict).toBe('valid');
    expect(hidden.report.replace(/\s+/g, ' ')).toContain('known to hide real faults');
    expect(check({ protocol: 'cam', n: 7, set: { slots: 2 } }).verdict).toBe('valid');
  });

  test('a witness that needs a host in the last instant of a round says so', () => {
    const result = check({ protocol: 'cam', n: 7, set: { echo: 3 } });
    expect(result).toMatchObject({ verdict: 'violated', restsOnTie: true });
    expect(result.report).toContain('It may rest on a tie');
  });

  test('the same question gets the same answer', () => {
    expect(check({ protocol: 'cam-paper', n: 7 })).toEqual(check({ protocol: 'cam-paper', n: 7 }));
  });

  test('a protocol without maintenance has no curing time', () => {
    const protocol = defineProtocol({
      model: 'cum',
      params: () => ({}),
      state: () => ({ V: pairs() }),
      rounds: () => ({ read: { wait: 2, quorum: 2, tagged: true } }),
      onRequest: (state) => [subscribe(), answer(state.V)],
      onWrite: (state, { pair }) => ({ state: { V: state.V.union(pair) }, effects: [push('read', pair)] }),
    });
    expect(check({ protocol, n: 4 })).toMatchObject({ verdict: 'violated', cure: null, lowerBound: null });
  });
});

describe('a search without a verdict is inconclusive', () => {
  test.each<[CheckOptions, string]>([
    [{ n: 13, resolution: 12, timeout: 0.01 }, 'timeout'],
    [{ n: 13, memory: 1 }, 'memory'],
    [{ n: 601, f: 50, set: { echo: 350 } }, 'size'],
  ])('%j', (options, cause) => {
    const result = check(options);
    expect(result).toMatchObject({ verdict: 'inconclusive', cause });
    expect(result.reason).toContain('Try');
  });
});
