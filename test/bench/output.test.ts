import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readMbcheck } from '../../bench/tools/mbcheck';
import { readRumur } from '../../bench/tools/rumur';
import { readSpin } from '../../bench/tools/spin';
import { answerOf } from '../../bench/tools/tool';

/** What the real verifiers printed. */
const printed = (name: string): string => readFileSync(join(__dirname, 'output', `${name}.txt`), 'utf8');

describe("SPIN's output", () => {
  it('gives a verdict and a count', () => {
    expect(readSpin(printed('spin-valid'))).toEqual({ verdict: 'valid', states: 444 });
    expect(readSpin(printed('spin-violated'))).toEqual({ verdict: 'violated', states: 126 });
  });

  it('may count in scientific notation', () => {
    const large = printed('spin-valid').replace('444 states', '1.2345678e+08 states');
    expect(readSpin(large)).toEqual({ verdict: 'valid', states: 123_456_780 });
  });

  it.each([
    ['spin-depth', 'depth limit'],
    ['spin-memory', 'memory cap'],
  ])('is no pass in %s, though it reports no error', (name, reason) => {
    expect(printed(name)).toContain('errors: 0');
    expect(readSpin(printed(name))).toEqual({ verdict: 'unfinished', reason });
  });

  it('is no pass after an interrupt, or from a lossy search', () => {
    expect(readSpin(`Warning: Search not completed\n${printed('spin-valid')}`).verdict).toBe('unfinished');
    expect(() => readSpin(printed('spin-valid').replace('Full statespace', 'Bit statespace'))).toThrow();
  });

  it('is no violation when the model is broken', () => {
    expect(() => readSpin(printed('spin-index'))).toThrow('not the property');
    expect(() => readSpin('')).toThrow('no summary');
  });
});

describe("Rumur's output", () => {
  it('gives a verdict and a count', () => {
    expect(readRumur(printed('rumur-valid'))).toEqual({ verdict: 'valid', states: 440 });
    expect(readRumur(printed('rumur-violated'))).toEqual({ verdict: 'violated', states: 570 });
  });

  it('is no violation when the model is broken', () => {
    expect(() => readRumur(printed('rumur-range'))).toThrow('not the property');
  });

  it('is no pass when it stops at a progress line', () => {
    const progress = '\t 10000 states explored in 1s, with 21652 rules fired and 3531 states in the queue.\n';
    expect(() => readRumur(progress)).toThrow('no summary');
  });
});

describe("mbcheck's output", () => {
  const json = (verdict: string, cause?: string): string =>
    JSON.stringify({ verdict, method: null, stats: { states: 7 }, cause });

  it('gives only the verdicts of an exploration', () => {
    expect(readMbcheck(json('valid'))).toEqual({ verdict: 'valid', states: 7 });
    expect(readMbcheck(json('inconclusive', 'alarm'))).toEqual({
      verdict: 'unfinished',
      reason: 'inconclusive: alarm',
    });
    expect(() => readMbcheck(json('impossible'))).toThrow('twin');
    expect(() => readMbcheck('{"format":1,"error":"bad flag"}')).toThrow();
  });
});

it('reads nothing from a run that the cap ended', () => {
  const run = { output: printed('spin-valid'), errors: '', code: 0, seconds: 1, megabytes: 1 };
  const tool = { name: 'SPIN', read: readSpin };
  expect(answerOf(tool, run).verdict).toBe('valid');
  expect(answerOf(tool, { ...run, capped: 'time' })).toEqual({ verdict: 'unfinished', reason: 'time cap' });
});
