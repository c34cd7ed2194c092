import { describe, expect, it } from 'vitest';
import { Budget } from '../../checker/base/budget';
import { BOUND_CLAIMS, CELL_CLAIMS } from '../../proofs/bound-claims';
import type { BoundClaim, Difference } from '../../proofs/claim';
import { deriveBoundClaim } from '../../proofs/derive-bound';
import { KNOWN_BOUNDS } from '../../proofs/known-differences';
import { ALL_POINTS } from '../../proofs/points';

describe('the claims about lower bounds', () => {
  it.each(BOUND_CLAIMS)('$title', (claim) => {
    expect(deriveBoundClaim(JSON.parse(JSON.stringify(claim)) as BoundClaim)).toMatchObject({
      status: 'holds',
    });
  });

  it('cover twelve cells at three values of f', () => {
    expect(new Set(CELL_CLAIMS.map(({ title }) => title)).size).toBe(36);
  });

  it.each([
    [11, 'there is a twin at n = 12'],
    [13, 'there is no twin at n = 13'],
  ])('fail for a cell of %if+1', (perAgent, detail) => {
    const cell = { model: 'cum', moves: 'unsync', dwell: 1, perAgent } as const;
    expect(deriveBoundClaim({ kind: 'cell', title: 'wrong', cell, f: 1 })).toEqual({
      status: 'failed',
      detail,
    });
  });

  it('fail on a new difference and on one that has vanished', () => {
    const detail = (known: readonly Difference[]): string => {
      const result = deriveBoundClaim({ kind: 'closed-form', title: 'wrong', points: ALL_POINTS, known });
      return `${result.status}: ${result.detail}`;
    };
    expect(detail(KNOWN_BOUNDS.slice(1))).toMatch(/^failed: new difference/);
    expect(detail([...KNOWN_BOUNDS, { at: 'nowhere', paper: 1, derived: 2 }])).toMatch(/^failed: vanished/);
  });

  it('are unfinished when the budget is spent', () => {
    expect(deriveBoundClaim(CELL_CLAIMS[0], new Budget({ timeout: -1 })).status).toBe('unfinished');
  });
});
