import { describe, expect, it } from 'vitest';
import { SMALL, WIDE } from '../../bench/crosscheck/instances';
import { compare, compareSizes, summarize } from '../../bench/crosscheck/judge';
import { cam, constantsOf } from '../../bench/instance';
import type { Answer } from '../../bench/tools/tool';

const valid: Answer = { verdict: 'valid', states: 5 };
const violated: Answer = { verdict: 'violated', states: 5 };
const cutOff: Answer = { verdict: 'unfinished', reason: 'depth limit' };
const alarm: Answer = { verdict: 'unfinished', reason: 'inconclusive: alarm' };

describe('a comparison', () => {
  it.each([false, true])('needs one verdict from full searches (lenient: %s)', (lenient) => {
    expect(compare([valid, valid, valid], lenient).outcome).toBe('valid');
    expect(compare([violated, violated, violated], lenient).outcome).toBe('violated');
    expect(compare([valid, valid, violated], lenient).outcome).toBe('failed');
    expect(compare([valid, violated, alarm], lenient).outcome).toBe('failed');
    expect(compare([cutOff, valid, valid], lenient).outcome).toBe('failed');
  });

  it('lets an alarm stand only when lenient, and never as agreement', () => {
    expect(compare([valid, valid, alarm], false).outcome).toBe('failed');
    expect(compare([valid, valid, alarm], true).outcome).toBe('undecided');
  });

  it('of sizes concerns full searches only', () => {
    expect(compareSizes(valid, valid)).toBeUndefined();
    expect(compareSizes(valid, { ...valid, states: 6 })?.outcome).toBe('failed');
    expect(compareSizes(violated, { ...violated, states: 6 })).toBeUndefined();
  });
});

it('passes only with both verdicts and no failure', () => {
  const both = [{ outcome: 'valid' }, { outcome: 'violated' }] as const;
  expect(summarize(both).ok).toBe(true);
  expect(summarize([...both, { outcome: 'failed', problem: '' }]).ok).toBe(false);
  for (const few of [[], [both[0]], [both[1], { outcome: 'undecided' } as const]]) {
    expect(summarize(few).ok).toBe(false);
  }
});

describe("the peers' constants", () => {
  it("have the paper's thresholds", () => {
    expect(constantsOf(cam(7, 1, '1', 2), true)).toMatchObject({ DWELL: 2, REPLY: 4, ECHO: 4, ROUNDS: 3 });
    expect(constantsOf(cam(9, 2, '2', 1, { safeQuorums: false }), true)).toMatchObject({ REPLY: 5, ECHO: 4 });
  });

  it('are refused where the models would not be exact', () => {
    expect(() => constantsOf(cam(19, 3, '1', 1), true)).toThrow('at most 8 rounds');
    expect(() => constantsOf(cam(5, 1, '2', 1, { tagMaintenance: false, slots: 1 }), true)).toThrow('exact');
  });

  it('exist for every listed instance', () => {
    for (const instance of [...SMALL, ...WIDE]) expect(constantsOf(instance, true).N).toBe(instance.n);
  });
});
